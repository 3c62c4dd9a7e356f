package dev.rouse.soak;

import dev.rouse.soak.Ledger.Outcome;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Sends one request after another through one door, and judges each answer. */
final class Client implements Closeable {
  private final Entrance door;
  private final Ledger ledger;
  private final Random random;
  private @Nullable Wire wire;

  Client(Entrance door, Ledger ledger, Random random) {
    this.door = door;
    this.ledger = ledger;
    this.random = random;
  }

  /** Sends one request of the mix. */
  void sendAny(String passingRoute) throws IOException, InterruptedException {
    String app = random.nextBoolean() ? Apps.STEADY : Apps.VICTIM;
    int size = random.nextBoolean() ? 0 : 1 << random.nextInt(19);
    int pick = random.nextInt(100);
    if (pick < 75) {
      fetch(Shot.of(app, size, random));
    } else if (pick < 80) {
      fetch(Shot.of(app, size, random, "X-Chunked: yes"));
    } else if (pick < 88) {
      fetch(Shot.of(app, size, random, "X-Delay: " + random.nextInt(400)));
    } else if (pick < 90) {
      send(Shot.of(app, size, random, "X-Reset: yes"), Map.of(502, Outcome.RESET), false);
    } else if (pick < 92) {
      send(
          Shot.of("unknown" + random.nextLong(Long.MAX_VALUE), 0, random),
          Map.of(404, Outcome.REFUSED),
          false);
    } else if (pick < 95) {
      send(Shot.of(passingRoute, 0, random), Map.of(404, Outcome.REFUSED), true);
    } else if (pick < 96) {
      send(Shot.of(Apps.NEVER, 0, random), Map.of(504, Outcome.REFUSED), false);
    } else {
      abandon(pick - 96);
    }
  }

  /** Returns the replica that answered; empty if none did rightly. */
  Optional<String> fetch(Shot shot) throws IOException {
    return send(shot, Map.of(), true);
  }

  private Optional<String> send(Shot shot, Map<Integer, Outcome> allowed, boolean echo)
      throws IOException {
    Instant sent = Instant.now();
    String failure;
    boolean killExplains;
    try {
      connected().send(shot, shot.body().length);
      Wire.Answer answer = connected().read();
      if (answer.header("connection").equalsIgnoreCase("close")) {
        close();
      }
      if (echo && shot.isEchoedBy(answer)) {
        ledger.count(Outcome.ANSWERED);
        return Optional.of(answer.header("x-replica"));
      }
      if (allowed.containsKey(answer.status())) {
        ledger.count(allowed.get(answer.status()));
        return Optional.empty();
      }
      failure =
          answer.status() + " with " + answer.body().length + " bytes and " + answer.headers();
      // A GET that has no answer yet can go to the other replica.
      killExplains = answer.status() == 502 && shot.isPost();
    } catch (IOException e) {
      failure = e.toString();
      killExplains = !(e instanceof SocketTimeoutException);
    }
    close();
    if (killExplains && ledger.metAKill(shot, sent)) {
      ledger.count(Outcome.KILLED);
    } else {
      ledger.lost(shot, door, sent, failure);
    }
    return Optional.empty();
  }

  /** Leaves while held, uploading, waiting for the app, or downloading. */
  private void abandon(int when) throws IOException, InterruptedException {
    Shot shot =
        switch (when) {
          case 0 -> Shot.of(Apps.NEVER, 0, random);
          case 1 -> Shot.of(Apps.STEADY, 50_000, random);
          case 2 -> Shot.of(Apps.STEADY, 0, random, "X-Delay: 200");
          default -> Shot.of(Apps.STEADY, 1 << 20, random);
        };
    Instant sent = Instant.now();
    try {
      connected().send(shot, when == 1 ? 20_000 : shot.body().length);
      if (when == 3) {
        connected().awaitFirstByte();
      }
      Thread.sleep(random.nextInt(30));
      ledger.count(Outcome.ABANDONED);
    } catch (IOException e) {
      ledger.lost(shot, door, sent, e.toString());
    }
    close();
  }

  private Wire connected() throws IOException {
    if (wire == null) {
      wire = new Wire(door);
    }
    return wire;
  }

  @Override
  public void close() throws IOException {
    if (wire != null) {
      wire.close();
      wire = null;
    }
  }
}
