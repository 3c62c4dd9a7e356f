/** Opens, drains and closes the two doors, and what they share. */
@NullMarked
package dev.rouse.doors;

import org.jspecify.annotations.NullMarked;
