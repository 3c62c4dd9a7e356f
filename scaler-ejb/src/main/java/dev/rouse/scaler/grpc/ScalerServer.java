package dev.rouse.scaler.grpc;

import dev.rouse.admission.Counts;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.autoscaling.ScalingPolicy;
import dev.rouse.demand.Demands;
import dev.rouse.lifecycle.StartException;
import dev.rouse.lifecycle.Threads;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.ScalerSettings;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import io.grpc.Server;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The gRPC server on the scaler's port. It runs once. */
public final class ScalerServer {
  private static final Logger LOG = Logger.getLogger(ScalerServer.class.getName());

  /** Envoy sends all of its statistics in one message. */
  private static final int MAX_MESSAGE_BYTES = 16 << 20;

  private final Settings settings;
  private final Sources sources;
  private final Deque<Runnable> cleanUp = new ArrayDeque<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Threads.named("grpc-timer"));
  private Runnable endStreams = () -> {};

  /**
   * What the answers come from.
   *
   * @param policies gives what Rouse has read from a ScaledObject
   * @param outside takes an outside proxy's name, and its new and open requests for each route
   */
  public record Sources(
      LiveRoutes routes,
      Demands demands,
      Function<ObjectKey, Optional<ScalingPolicy>> policies,
      BiConsumer<String, Map<ObjectKey, Counts>> outside,
      BooleanSupplier ready,
      Clock clock) {}

  public ScalerServer(Settings settings, Sources sources) {
    this.settings = settings;
    this.sources = sources;
  }

  /** Begins to listen. Call {@link #stop} even if this fails. */
  public void start() throws IOException {
    Streams streams = new Streams(sources.clock());
    sources.demands().listen(streams);
    EnvoyMetrics envoy = new EnvoyMetrics(sources.routes(), sources.outside());
    HealthStatusManager health = new HealthStatusManager();
    health.setStatus("liveness", ServingStatus.SERVING);
    Server server =
        builder()
            .addService(new ExternalScaler(new Subjects(sources), streams))
            .addService(envoy)
            .addService(health.getHealthService())
            .addService(ProtoReflectionServiceV1.newInstance())
            .build();
    endStreams =
        () -> {
          server.shutdown();
          streams.end();
          envoy.end();
        };
    listen(server);
    repeat(settings.get(ScalerSettings.STREAM_INTERVAL), streams::tick);
    repeat(Duration.ofMillis(250), () -> report(health));
  }

  /** Ends every stream with OK, after which KEDA dials again at once instead of backing off. */
  public void endStreams() {
    endStreams.run();
  }

  public void stop() {
    timer.shutdownNow();
    endStreams();
    cleanUp.forEach(Runnable::run);
    cleanUp.clear();
  }

  /** One thread moves the bytes and two answer, so that a large message holds up no wake. */
  @SuppressWarnings({"deprecation", "FutureReturnValueIgnored"}) // NIO needs no native library.
  private NettyServerBuilder builder() throws IOException {
    InetSocketAddress address =
        new InetSocketAddress(
            settings.get(ServerSettings.BIND_ADDRESS), settings.get(ServerSettings.SCALER_PORT));
    NioEventLoopGroup loop = new NioEventLoopGroup(1, Threads.named("grpc-io"));
    ExecutorService calls = Threads.pool("grpc", 2);
    cleanUp.push(() -> loop.shutdownGracefully(0, 1, TimeUnit.SECONDS));
    cleanUp.push(calls::shutdownNow);
    return NettyServerBuilder.forAddress(address, ScalerTls.credentials(settings, this::repeat))
        .channelType(NioServerSocketChannel.class)
        .bossEventLoopGroup(loop)
        .workerEventLoopGroup(loop)
        .executor(calls)
        .maxInboundMessageSize(MAX_MESSAGE_BYTES)
        .keepAliveTime(30, TimeUnit.SECONDS)
        .permitKeepAliveTime(5, TimeUnit.SECONDS)
        .permitKeepAliveWithoutCalls(true);
  }

  private void listen(Server server) {
    try {
      server.start();
    } catch (IOException e) {
      int port = settings.get(ServerSettings.SCALER_PORT);
      throw StartException.ofPorts(Map.of(ServerSettings.SCALER_PORT, port), e);
    }
    cleanUp.push(
        () -> {
          try {
            server.awaitTermination(1, TimeUnit.SECONDS);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
          server.shutdownNow();
        });
  }

  private void report(HealthStatusManager health) {
    ServingStatus status =
        sources.ready().getAsBoolean() ? ServingStatus.SERVING : ServingStatus.NOT_SERVING;
    health.setStatus("readiness", status);
    health.setStatus(HealthStatusManager.SERVICE_NAME_ALL_SERVICES, status);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
  private void repeat(Duration period, Runnable task) {
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (RuntimeException e) {
            LOG.log(Level.WARNING, "The scaler's port failed in a periodic task", e);
          }
        };
    guarded.run();
    timer.scheduleWithFixedDelay(
        guarded, period.toMillis(), period.toMillis(), TimeUnit.MILLISECONDS);
  }
}
