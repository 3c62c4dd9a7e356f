package dev.rouse.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.Commands;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A server's live objects after a full collection, as bytes by class. */
record Heap(Map<String, Long> bytes) {
  private static final double MIB = 1024 * 1024;

  /**
   * The collector fills the gaps that it does not close with these, up to a twentieth of the heap.
   */
  private static final Pattern FILLER = Pattern.compile("\\[I|.*\\.Filler.*");

  static Heap of(long pid) {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Map<String, Long> bytes =
        Pattern.compile("(?m)^ *\\d+: +\\d+ +(\\d+) +(\\S+)")
            .matcher(Commands.run(jcmd, Long.toString(pid), "GC.class_histogram"))
            .results()
            .filter(row -> !FILLER.matcher(row.group(2)).matches())
            .collect(
                Collectors.toMap(
                    row -> row.group(2), row -> Long.valueOf(row.group(1)), Long::sum));
    assertThat(bytes).isNotEmpty();
    return new Heap(bytes);
  }

  double mib() {
    return bytes.values().stream().mapToLong(Long::longValue).sum() / MIB;
  }

  /**
   * Only the classes that grew: the caches of the start expire meanwhile, and would hide a leak.
   */
  Heap gainSince(Heap before) {
    Map<String, Long> gain = new HashMap<>(bytes);
    gain.replaceAll((name, size) -> Math.max(0, size - before.bytes.getOrDefault(name, 0L)));
    return new Heap(gain);
  }

  List<Map.Entry<String, Long>> largest() {
    return bytes.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(15)
        .toList();
  }
}
