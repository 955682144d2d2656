/** What the page and the report show: the JSON documents, the exports and the page's own files. */
@NullMarked
package org.sensorsieve.hmi.view;

import org.jspecify.annotations.NullMarked;
