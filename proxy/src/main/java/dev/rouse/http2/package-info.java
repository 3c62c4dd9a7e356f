/** HTTP/2 connections, to clients and to backends, with Netty's codec on the doors' own sockets. */
@NullMarked
package dev.rouse.http2;

import org.jspecify.annotations.NullMarked;
