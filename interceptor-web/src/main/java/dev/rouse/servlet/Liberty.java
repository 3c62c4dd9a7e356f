package dev.rouse.servlet;

import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Field;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;

/** What the Servlet API cannot do, and Liberty's own classes can. Elsewhere it does nothing. */
final class Liberty {
  private static final Logger LOG = Logger.getLogger(Liberty.class.getName());

  private Liberty() {}

  /**
   * The socket, which shows that a silent client has left, cuts a response short and tunnels. Empty
   * for HTTP/2, whose socket other requests share.
   */
  static Optional<SocketChannel> socket(HttpServletRequest request) {
    if (!request.getProtocol().startsWith("HTTP/1")) {
      return Optional.empty();
    }
    try {
      Socket socket = (Socket) call(call(request, "getIRequest"), "getRequestSocket");
      return Optional.ofNullable(socket.getChannel());
    } catch (ReflectiveOperationException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /**
   * Liberty puts {@code Content-Length: 0} on every 204 and 304, and spares only the answer to a
   * HEAD. So the request, which has been passed on by now, becomes one in Liberty's eyes.
   */
  static void keepLengthAsSet(HttpServletRequest request) {
    try {
      Object connection = call(call(request, "getIRequest"), "getHttpInboundConnection");
      Object channelRequest = call(connection, "getRequest");
      Field field = channelRequest.getClass().getDeclaredField("message");
      field.setAccessible(true);
      Object message = field.get(channelRequest);
      message.getClass().getMethod("setMethod", String.class).invoke(message, "HEAD");
      Object head = call(message, "getMethodValue");
      Object context = call(message, "getServiceContext");
      context.getClass().getMethod("setRequestMethod", head.getClass()).invoke(context, head);
    } catch (ReflectiveOperationException | RuntimeException e) {
      LOG.log(Level.FINEST, "The container decides the length of a response without a body", e);
    }
  }

  private static Object call(Object target, String method) throws ReflectiveOperationException {
    return target.getClass().getMethod(method).invoke(target);
  }
}
