/** What every format needs: a file's bytes, the user's options, limits, and what names mean. */
@NullMarked
package org.sensorsieve.recordings.input;

import org.jspecify.annotations.NullMarked;
