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
  private CloseNotify() {}

  static void keepOutputOpen(SSLEngine engine) {
    if (engine instanceof ReferenceCountedOpenSslEngine boring) {
      try {
        Field dealtWith = ReferenceCountedOpenSslEngine.class.getDeclaredField("receivedShutdown");
        dealtWith.setAccessible(true);
        dealtWith.setBoolean(boring, true);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("This version of Netty handles close_notify differently", e);
      }
    }
  }

  static boolean hasArrived(SSLEngine engine) {
    return engine.isInboundDone()
        || (engine instanceof ReferenceCountedOpenSslEngine boring
            && (SSL.getShutdown(boring.sslPointer()) & SSL.SSL_RECEIVED_SHUTDOWN) != 0);
  }

  /** Drops what follows the goodbye, which TLS would pile up unread. */
  static final class Drain extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
      ReferenceCountUtil.release(bytes);
    }
  }
}
