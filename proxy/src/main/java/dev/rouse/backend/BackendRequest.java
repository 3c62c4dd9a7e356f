package dev.rouse.backend;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;

/**
 * A request as a replica is to get it.
 *
 * @param target the path and the query
 * @param bodyLength in bytes, or {@link Framing#STREAMED}
 */
public record BackendRequest(
    String method, String host, String target, Headers fields, long bodyLength) {}
