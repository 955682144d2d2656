/** Users and their sessions. */
@NullMarked
package org.sensorsieve.hmi.login;

import org.jspecify.annotations.NullMarked;
