/** The access log and traces of single requests. With both off, nothing here runs. */
@NullMarked
package dev.rouse.observe;

import org.jspecify.annotations.NullMarked;
