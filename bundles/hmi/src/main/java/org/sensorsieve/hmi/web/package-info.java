/** The routes, and the servlet that puts them on the HTTP Whiteboard. */
@NullMarked
package org.sensorsieve.hmi.web;

import org.jspecify.annotations.NullMarked;
