package dev.rouse.servlet;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.EventLoop;
import java.io.IOException;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Notices which of one loop's waiting clients have left, without reading what is the container's to
 * read: a socket that is readable, yet has no byte to give, has been closed.
 */
final class Departures {
  static final Duration PERIOD = Duration.ofMillis(250);

  private static final Logger LOG = Logger.getLogger(Departures.class.getName());

  /** A client that is being watched. */
  interface Watched {
    /** Whether nobody else reads its socket, who might have taken the bytes just now. */
    boolean isQuiet();

    void left();
  }

  private final EventLoop loop;
  private @Nullable Selector selector;

  Departures(EventLoop loop) {
    this.loop = loop;
  }

  /** Cancelling the key ends the watch. Null if the socket has closed, which the client is told. */
  @Nullable SelectionKey watch(SocketChannel socket, Watched client) {
    try {
      if (selector == null) {
        selector = Selector.open();
        loop.schedule(PERIOD, this::look);
      } else if (socket.keyFor(selector) != null) {
        // The key of the connection's last request goes only with a selection.
        selector.selectNow(key -> {});
      }
      return socket.register(selector, SelectionKey.OP_READ, client);
    } catch (ClosedChannelException e) {
      client.left();
    } catch (IOException | IllegalStateException e) {
      LOG.log(Level.FINE, "A client cannot be watched", e);
    }
    return null;
  }

  private void look() {
    Selector open = requireNonNull(selector);
    try {
      // Twice, since a reader may have taken the bytes and gone quiet just after the first look.
      Set<Watched> gone = silent(open);
      if (!gone.isEmpty()) {
        gone.retainAll(silent(open));
        gone.forEach(Watched::left);
      }
      if (open.keys().isEmpty()) {
        selector = null;
        open.close();
      }
    } catch (IOException e) {
      LOG.log(Level.FINE, "Clients cannot be watched", e);
    }
    if (selector != null) {
      loop.schedule(PERIOD, this::look);
    }
  }

  /** One selection gives 1,024 keys at most, so those it gave are muted until none is left. */
  private static Set<Watched> silent(Selector selector) throws IOException {
    Set<Watched> silent = new HashSet<>();
    List<SelectionKey> muted = new ArrayList<>();
    try {
      int selected;
      do {
        selected =
            selector.selectNow(
                key -> {
                  Watched client = (Watched) key.attachment();
                  if (client.isQuiet() && isDrained((SocketChannel) key.channel())) {
                    silent.add(client);
                  }
                  muted.add(key);
                  setInterest(key, 0);
                });
      } while (selected > 0);
    } finally {
      muted.forEach(key -> setInterest(key, SelectionKey.OP_READ));
    }
    return silent;
  }

  private static void setInterest(SelectionKey key, int operations) {
    try {
      key.interestOps(operations);
    } catch (CancelledKeyException e) {
      // Only this loop cancels a key, so the container has just closed the socket.
      ((Watched) key.attachment()).left();
    }
  }

  private static boolean isDrained(SocketChannel socket) {
    try {
      return socket.socket().getInputStream().available() == 0;
    } catch (IOException e) {
      return true;
    }
  }
}
