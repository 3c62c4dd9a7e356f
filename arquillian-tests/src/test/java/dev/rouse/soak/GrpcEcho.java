package dev.rouse.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.GrpcApp;
import dev.rouse.harness.GrpcApp.Talk;
import dev.rouse.soak.Ledger.Outcome;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import java.util.Random;

/** Streams in both directions on a new channel. One is cancelled, and the other must not mind. */
record GrpcEcho(Entrance door, ChannelCredentials credentials) implements Conversation {
  static final String APP = "grpc";

  @Override
  public Outcome hold(Random random) throws Exception {
    ManagedChannel channel =
        Grpc.newChannelBuilderForAddress("127.0.0.1", door.address().getPort(), credentials)
            .overrideAuthority(Apps.host(APP))
            .disableRetry()
            .build();
    try {
      Talk cancelled = new Talk(channel, GrpcApp.ECHO).say("unwanted");
      Talk talk = new Talk(channel, GrpcApp.ECHO);
      for (int left = random.nextInt(20); left >= 0; left--) {
        String message = Integer.toString(left).repeat(1 << random.nextInt(17));
        assertThat(talk.say(message).next()).isEqualTo(message);
        cancelled.call.cancel("enough", null);
        Thread.sleep(random.nextInt(50));
      }
      assertThat(talk.done().status().isOk()).isTrue();
      return Outcome.GRPC;
    } finally {
      channel.shutdownNow();
    }
  }
}
