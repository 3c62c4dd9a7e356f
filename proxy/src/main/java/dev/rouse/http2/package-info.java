/** HTTP/2 connections to clients and to replicas, through Netty's codec. */
@NullMarked
package dev.rouse.http2;

import org.jspecify.annotations.NullMarked;
