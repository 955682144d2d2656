/** The platform at work on a simulated mast. */
@NullMarked
package org.example.platform.impl;

import org.jspecify.annotations.NullMarked;
