package dev.rouse.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Linux's list of TCP sockets. On other systems it knows of none. */
final class SocketTable {
  private static final List<Path> FILES =
      List.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"));

  /** As in {@code 7: 0100007F:1F90 0100007F:A2B4 01}: the local end, the peer, the state. */
  private static final Pattern ROW =
      Pattern.compile(" *\\d+: (\\w+):(\\w{4}) (\\w+):(\\w{4}) (\\w\\w) ");

  private static final String ESTABLISHED = "01";
  private static final int WORD_DIGITS = 8;

  private SocketTable() {}

  /** Those of the sockets, all open on this side, whose peer has closed or reset them. */
  static Set<SocketEnds> hungUp(Set<SocketEnds> sockets) throws IOException {
    // Twice, since a row can be skipped when the list changes while it is read.
    Set<SocketEnds> suspects = notEstablished(sockets);
    return suspects.isEmpty() ? suspects : notEstablished(suspects);
  }

  /** A socket that was reset has no row. That tells only in a list that has others of its port. */
  private static Set<SocketEnds> notEstablished(Set<SocketEnds> sockets) throws IOException {
    Set<SocketEnds> left = new HashSet<>(sockets);
    Set<Integer> listedPorts = new HashSet<>();
    for (Path file : FILES.stream().filter(Files::exists).toList()) {
      try (BufferedReader lines = Files.newBufferedReader(file, US_ASCII)) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          Matcher row = ROW.matcher(line);
          if (row.lookingAt()) {
            listedPorts.add(HexFormat.fromHexDigits(row.group(2)));
            if (row.group(5).equals(ESTABLISHED)) {
              left.remove(
                  new SocketEnds(
                      address(row.group(1), row.group(2)), address(row.group(3), row.group(4))));
            }
          }
        }
      }
    }
    left.removeIf(socket -> !listedPorts.contains(socket.local().getPort()));
    return left;
  }

  /** The host is written as 32-bit words, each in the machine's own byte order. */
  private static InetSocketAddress address(String host, String port) throws UnknownHostException {
    ByteBuffer bytes = ByteBuffer.allocate(host.length() / 2).order(ByteOrder.nativeOrder());
    for (int at = 0; at < host.length(); at += WORD_DIGITS) {
      bytes.putInt(HexFormat.fromHexDigits(host, at, at + WORD_DIGITS));
    }
    return new InetSocketAddress(
        InetAddress.getByAddress(bytes.array()), HexFormat.fromHexDigits(port));
  }
}
