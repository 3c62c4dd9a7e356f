/** The portable door: an asynchronous servlet. Only its {@code Errands} wait on a thread. */
@NullMarked
package dev.rouse.servlet;

import org.jspecify.annotations.NullMarked;
