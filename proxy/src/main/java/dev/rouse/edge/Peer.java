package dev.rouse.edge;

import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.wire.SocketEnds;
import dev.rouse.wire.Wire;

/** What the requests of one HTTP/1 connection share. */
record Peer(Wire wire, TargetMask mask, SocketEnds ends, Origin origin) {}
