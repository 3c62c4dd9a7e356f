package dev.rouse.edge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.xnio.conduits.AbstractStreamSourceConduit;
import org.xnio.conduits.StreamSourceConduit;

/**
 * Hides from Undertow's parser what it would refuse or drop in a target, a stray {@code %} or a
 * spare {@code ?}, and puts it back afterwards. Each gets a plain stand-in of the same length, and
 * only between the request line's first two spaces, so no boundary of a message moves. It also
 * drops the empty line that some clients send after a body, as RFC 9112 asks.
 */
final class TargetMask extends AbstractStreamSourceConduit<StreamSourceConduit> {
  private static final char FOR_PERCENT = '_';
  private static final char FOR_QUESTION_MARK = '~';

  private static final int MAX_EMPTY_LINE_BYTES = 4;

  private int droppable;
  private int spaces;
  private int length;
  private boolean hasQuery;

  /** The places of the stand-ins within the target. */
  private @Nullable BitSet hidden;

  TargetMask(StreamSourceConduit next) {
    super(next);
  }

  /** The connection's bytes as they are, for reading anything but a head. */
  StreamSourceConduit unmasked() {
    return next;
  }

  /** Begins the next request, with those of its bytes that have been read already. */
  ByteBuffer begin(ByteBuffer early) {
    spaces = 0;
    length = 0;
    hasQuery = false;
    hidden = null;
    droppable = MAX_EMPTY_LINE_BYTES;
    early.position(skipEmptyLines(early, early.position(), early.limit()));
    hide(early, early.position(), early.limit());
    return early;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    int from = into.position();
    int count = next.read(into);
    int dropped = skipEmptyLines(into, from, into.position()) - from;
    if (dropped > 0) {
      count -= dropped;
      into.put(from, into, from + dropped, count).position(from + count);
      if (count == 0) {
        return read(into);
      }
    }
    hide(into, from, into.position());
    return count;
  }

  /** The target as the client sent it, from the parts that Undertow has made of it. */
  String restore(String path, String query) {
    String target = hasQuery ? path + '?' + query : path;
    if (hidden == null) {
      return target;
    }
    char[] sent = target.toCharArray();
    for (int at = hidden.nextSetBit(0); at >= 0; at = hidden.nextSetBit(at + 1)) {
      sent[at] = sent[at] == FOR_PERCENT ? '%' : '?';
    }
    return new String(sent);
  }

  /** Returns where the request begins, or the end if it has not yet. */
  private int skipEmptyLines(ByteBuffer bytes, int from, int to) {
    int at = from;
    while (at < to && droppable > 0 && (bytes.get(at) == '\r' || bytes.get(at) == '\n')) {
      at++;
      droppable--;
    }
    if (at < to) {
      droppable = 0;
    }
    return at;
  }

  private void hide(ByteBuffer bytes, int from, int to) {
    for (int at = from; at < to && spaces < 2; at++) {
      byte seen = bytes.get(at);
      if (seen == ' ') {
        spaces++;
      } else if (spaces == 1) {
        if (seen == '%' || (seen == '?' && hasQuery)) {
          bytes.put(at, (byte) (seen == '%' ? FOR_PERCENT : FOR_QUESTION_MARK));
          hidden = hidden == null ? new BitSet() : hidden;
          hidden.set(length);
        }
        hasQuery |= seen == '?';
        length++;
      }
    }
  }
}
