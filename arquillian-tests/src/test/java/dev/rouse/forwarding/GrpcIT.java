package dev.rouse.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.GrpcApp;
import dev.rouse.harness.GrpcApp.Talk;
import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GrpcIT {
  private static GrpcApp replica;
  private static App app;
  private static ManagedChannel channel;

  @BeforeAll
  static void start() throws IOException {
    replica = new GrpcApp(InsecureServerCredentials.create());
    app = coldApp().ready(replica.server.getPort());
    channel = channel(Rouse.shared(), app);
  }

  @AfterAll
  static void stop() {
    channel.shutdownNow();
    app.close();
    replica.close();
  }

  static ManagedChannel channel(Rouse rouse, App to) {
    return Grpc.newChannelBuilderForAddress(
            "127.0.0.1", rouse.port(Door.EDGE), InsecureChannelCredentials.create())
        .overrideAuthority(to.host())
        .disableRetry()
        .build();
  }

  @Test
  void passesAUnaryCallWithItsTrailers() throws Exception {
    String large = "0123456789".repeat(300_000);
    Talk talk = new Talk(channel, GrpcApp.UNARY).say(large).done();

    assertThat(talk.next().equals(large)).isTrue();
    assertThat(talk.status().isOk()).isTrue();
    assertThat(talk.trailers.get(GrpcApp.RECEIVED)).isEqualTo("1");
  }

  @Test
  void passesAStreamInEitherDirection() throws Exception {
    Talk split = new Talk(channel, GrpcApp.SPLIT).say("a b c").done();
    Talk join = new Talk(channel, GrpcApp.JOIN).say("a").say("b").say("c").done();

    assertThat(List.of(split.next(), split.next(), split.next())).containsExactly("a", "b", "c");
    assertThat(join.next()).isEqualTo("a b c");
    assertThat(List.of(split.status(), join.status())).allMatch(Status::isOk);
    assertThat(join.trailers.get(GrpcApp.RECEIVED)).isEqualTo("3");
  }

  @Test
  void passesAFailureBeforeAndAfterTheFirstMessage() throws Exception {
    Talk atOnce = new Talk(channel, GrpcApp.UNARY).say("fail").done();
    Talk later = new Talk(channel, GrpcApp.ECHO).say("one");
    later.next();
    later.say("fail");

    for (Talk talk : List.of(atOnce, later)) {
      assertThat(talk.status().getCode()).isEqualTo(Status.Code.NOT_FOUND);
      assertThat(talk.status().getDescription()).isEqualTo("no such café");
    }
    app.awaitInFlight(0);
  }

  @Test
  void cancellationsReachTheAppAndSpareTheOtherStreams() throws Exception {
    Talk bystander = new Talk(channel, GrpcApp.ECHO);
    int before = replica.cancelled.get();
    for (int i = 0; i < 150; i++) {
      Talk talk = new Talk(channel, GrpcApp.ECHO).say("one");
      talk.next();
      talk.call.cancel("enough", null);
    }
    Project.eventually().until(() -> replica.cancelled.get() == before + 150);

    assertThat(bystander.say("still here").next()).isEqualTo("still here");
    assertThat(bystander.done().status().isOk()).isTrue();
    app.awaitInFlight(0);
  }

  /** Thirty streams also need more than the eight that the app allows on a connection. */
  @Test
  void holdsAndCountsEachStreamToAColdRoute() throws Exception {
    try (App cold = coldApp()) {
      ManagedChannel toCold = channel(Rouse.shared(), cold);
      List<Talk> talks =
          Stream.generate(() -> new Talk(toCold, GrpcApp.ECHO).say("one")).limit(30).toList();
      Talk unary = new Talk(toCold, GrpcApp.UNARY).say("hello").done();
      Talk failing = new Talk(toCold, GrpcApp.UNARY).say("fail").done();
      Talk leaving = new Talk(toCold, GrpcApp.ECHO).say("x".repeat(200_000));
      cold.awaitInFlight(33);
      leaving.call.cancel("tired", null);
      cold.awaitInFlight(32);

      cold.ready(replica.server.getPort());

      assertThat(unary.next()).isEqualTo("hello");
      var coldStart = Metadata.Key.of("x-keda-http-cold-start", Metadata.ASCII_STRING_MARSHALLER);
      assertThat(unary.headers.join().get(coldStart)).isEqualTo("true");
      assertThat(failing.status().getCode()).isEqualTo(Status.Code.NOT_FOUND);
      for (Talk talk : talks) {
        assertThat(List.of(talk.next(), talk.say("two").next())).containsExactly("one", "two");
      }
      cold.awaitInFlight(30);
      toCold.shutdownNow();
      cold.awaitInFlight(0);
    }
  }

  @Test
  void aStreamOutlivesTheGoawayOfItsReplicaButNotItsDeath() throws Exception {
    try (GrpcApp leaving = new GrpcApp(InsecureServerCredentials.create());
        App own = coldApp().ready(leaving.server.getPort())) {
      ManagedChannel toOwn = channel(Rouse.shared(), own);
      Talk finishing = new Talk(toOwn, GrpcApp.ECHO).say("one");
      Talk staying = new Talk(toOwn, GrpcApp.ECHO).say("one");
      finishing.next();
      staying.next();

      leaving.server.shutdown();
      own.ready(replica.server.getPort());

      assertThat(finishing.say("two").next()).isEqualTo("two");
      assertThat(finishing.done().status().isOk()).isTrue();
      leaving.server.shutdownNow();
      assertThat(staying.status().isOk()).isFalse();
      assertThat(new Talk(toOwn, GrpcApp.UNARY).say("new").done().next()).isEqualTo("new");
      toOwn.shutdownNow();
    }
  }

  @ParameterizedTest
  @EnumSource
  void anHttp1ClientReachesAnAppThatSpeaksOnlyHttp2(Door door) {
    HttpResponse<String> response =
        Rouse.send(
                app.request(door, "/test.Text/UNARY")
                    .header("Content-Type", "application/grpc")
                    .header("TE", "trailers")
                    .POST(HttpRequest.BodyPublishers.ofString("\0\0\0\0\2hi")))
            .join();

    assertThat(response.body()).isEqualTo("\0\0\0\0\2hi");
  }

  private static App coldApp() {
    return new App(Rouse.shared()).appProtocol("kubernetes.io/h2c").route();
  }
}
