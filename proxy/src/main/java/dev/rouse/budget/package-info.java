/** Charges what traffic keeps in memory to one limit, and refuses or sheds load at that limit. */
@NullMarked
package dev.rouse.budget;

import org.jspecify.annotations.NullMarked;
