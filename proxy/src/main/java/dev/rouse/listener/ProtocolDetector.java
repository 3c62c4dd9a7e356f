package dev.rouse.listener;

import dev.rouse.transport.Connection;
import io.netty.buffer.ByteBuf;

/** Waits for a new connection's first bytes, which tell HTTP/2 from HTTP/1. */
final class ProtocolDetector implements Connection.User {
  private static final String HTTP_2 = "PRI * HTTP/2.0";

  private final Connection connection;
  private final Runnable http1;
  private final Runnable http2;

  ProtocolDetector(Connection connection, Runnable http1, Runnable http2) {
    this.connection = connection;
    this.http1 = http1;
    this.http2 = http2;
  }

  @Override
  public void changed() {
    ByteBuf bytes = connection.input().bytes();
    int count = Math.min(bytes.readableBytes(), HTTP_2.length());
    int same = 0;
    while (same < count && bytes.getByte(bytes.readerIndex() + same) == HTTP_2.charAt(same)) {
      same++;
    }
    if (same == HTTP_2.length() || (count > 0 && connection.choseHttp2())) {
      http2.run();
    } else if (same < count) {
      http1.run();
    }
  }
}
