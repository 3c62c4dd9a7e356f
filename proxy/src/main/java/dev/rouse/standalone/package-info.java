/** {@code rouse proxy}: the proxy role without an application server. */
@NullMarked
package dev.rouse.standalone;

import org.jspecify.annotations.NullMarked;
