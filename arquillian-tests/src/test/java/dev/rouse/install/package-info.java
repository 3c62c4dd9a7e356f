/** The archive and the EAR, away from the checkout and on other servers. */
@NullMarked
package dev.rouse.install;

import org.jspecify.annotations.NullMarked;
