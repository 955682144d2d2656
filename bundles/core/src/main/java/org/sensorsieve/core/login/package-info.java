/**
 * What the operator page and the OPC UA server share to check passwords. Each of the two bundles
 * embeds a copy, so that the page's jar can hash a password on its own.
 */
@NullMarked
package org.sensorsieve.core.login;

import org.jspecify.annotations.NullMarked;
