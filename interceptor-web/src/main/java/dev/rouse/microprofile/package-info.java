/** The container's side of health and metrics. */
@NullMarked
package dev.rouse.microprofile;

import org.jspecify.annotations.NullMarked;
