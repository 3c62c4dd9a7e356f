/** Reads the counters as metrics, under the add-on's names, when they are asked for. */
@NullMarked
package dev.rouse.metrics;

import org.jspecify.annotations.NullMarked;
