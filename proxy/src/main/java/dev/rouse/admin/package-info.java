/** The admin port: counts, probes, health and metrics. */
@NullMarked
package dev.rouse.admin;

import org.jspecify.annotations.NullMarked;
