/** Users, sessions and the limit on guessing. */
@NullMarked
package org.sensorsieve.hmi.login;

import org.jspecify.annotations.NullMarked;
