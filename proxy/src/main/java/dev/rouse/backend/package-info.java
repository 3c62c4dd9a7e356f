/** Connections to replicas, dialled and pooled by each loop for itself and shared by both doors. */
@NullMarked
package dev.rouse.backend;

import org.jspecify.annotations.NullMarked;
