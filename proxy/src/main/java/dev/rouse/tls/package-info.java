/** TLS towards clients and backends: certificates by name, kept current without a restart. */
@NullMarked
package dev.rouse.tls;

import org.jspecify.annotations.NullMarked;
