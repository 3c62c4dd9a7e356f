package dev.rouse.transport;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.ReferenceCountedOpenSslEngine;
import io.netty.internal.tcnative.SSL;
import io.netty.util.ReferenceCountUtil;
import java.lang.reflect.Field;
import javax.net.ssl.SSLEngine;

/**
 * TLS's goodbye ends one direction, as a tunnel needs it to. Netty's BoringSSL engine would end
 * both and has no option for that, so it is told in advance that it has dealt with the goodbye.
 */
final class CloseNotify {
  private static final Field DEALT_WITH = findField();

  private CloseNotify() {}

  static void keepOutputOpen(SSLEngine engine) {
    if (engine instanceof ReferenceCountedOpenSslEngine boring) {
      try {
        DEALT_WITH.setBoolean(boring, true);
      } catch (IllegalAccessException e) {
        throw unknownNetty(e);
      }
    }
  }

  static boolean hasArrived(SSLEngine engine) {
    return engine.isInboundDone()
        || (engine instanceof ReferenceCountedOpenSslEngine boring
            && (SSL.getShutdown(boring.sslPointer()) & SSL.SSL_RECEIVED_SHUTDOWN) != 0);
  }

  private static Field findField() {
    try {
      Field field = ReferenceCountedOpenSslEngine.class.getDeclaredField("receivedShutdown");
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw unknownNetty(e);
    }
  }

  private static LinkageError unknownNetty(ReflectiveOperationException cause) {
    return new LinkageError("This version of Netty handles close_notify differently", cause);
  }

  /** Drops what follows the goodbye, which TLS would pile up unread. */
  static final class Drain extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
      ReferenceCountUtil.release(bytes);
    }
  }
}
