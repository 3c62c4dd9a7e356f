package dev.rouse.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A grpc-java server with one method of each kind, which differ in when they answer. Its trailers
 * say how many messages it got; the message "fail" ends a call with NOT_FOUND.
 */
public final class GrpcApp implements AutoCloseable {
  public static final Metadata.Key<String> RECEIVED =
      Metadata.Key.of("received", Metadata.ASCII_STRING_MARSHALLER);

  private static final MethodDescriptor.Marshaller<String> TEXT =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(String value) {
          return new ByteArrayInputStream(value.getBytes(UTF_8));
        }

        @Override
        public String parse(InputStream stream) {
          try {
            return new String(stream.readAllBytes(), UTF_8);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  public static final MethodDescriptor<String, String> UNARY =
      method(MethodDescriptor.MethodType.UNARY);
  public static final MethodDescriptor<String, String> SPLIT =
      method(MethodDescriptor.MethodType.SERVER_STREAMING);
  public static final MethodDescriptor<String, String> JOIN =
      method(MethodDescriptor.MethodType.CLIENT_STREAMING);
  public static final MethodDescriptor<String, String> ECHO =
      method(MethodDescriptor.MethodType.BIDI_STREAMING);

  public final Server server;
  public final AtomicInteger cancelled = new AtomicInteger();

  public GrpcApp(ServerCredentials credentials) throws IOException {
    ServerServiceDefinition.Builder service = ServerServiceDefinition.builder("test.Text");
    for (MethodDescriptor<String, String> method : List.of(UNARY, SPLIT, JOIN, ECHO)) {
      service.addMethod(method, (call, headers) -> new Answering(call));
    }
    server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), credentials)
            .maxConcurrentCallsPerConnection(8)
            .addService(service.build())
            .build()
            .start();
  }

  @Override
  public void close() {
    server.shutdownNow();
  }

  private static MethodDescriptor<String, String> method(MethodDescriptor.MethodType type) {
    return MethodDescriptor.newBuilder(TEXT, TEXT)
        .setType(type)
        .setFullMethodName("test.Text/" + type)
        .build();
  }

  /** A client's call, with what has come back so far. */
  public static final class Talk extends ClientCall.Listener<String> {
    public final ClientCall<String, String> call;
    public final CompletableFuture<Metadata> headers = new CompletableFuture<>();
    public final Metadata trailers = new Metadata();

    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final CompletableFuture<Status> status = new CompletableFuture<>();

    public Talk(Channel channel, MethodDescriptor<String, String> method) {
      call = channel.newCall(method, CallOptions.DEFAULT);
      call.start(this, new Metadata());
      call.request(Integer.MAX_VALUE);
    }

    public Talk say(String message) {
      call.sendMessage(message);
      return this;
    }

    public Talk done() {
      call.halfClose();
      return this;
    }

    public String next() throws InterruptedException {
      String message = messages.poll(Project.PATIENCE.toSeconds(), TimeUnit.SECONDS);
      assertThat(message).as("a message, with the status %s", status.getNow(null)).isNotNull();
      return message;
    }

    public Status status() throws Exception {
      return status.get(Project.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    @Override
    public void onHeaders(Metadata received) {
      headers.complete(received);
    }

    @Override
    public void onMessage(String message) {
      messages.add(message);
    }

    @Override
    public void onClose(Status ending, Metadata last) {
      trailers.merge(last);
      status.complete(ending);
    }
  }

  private final class Answering extends ServerCall.Listener<String> {
    private final ServerCall<String, String> call;
    private final List<String> received = new ArrayList<>();
    private boolean answering;

    Answering(ServerCall<String, String> call) {
      this.call = call;
      call.request(Integer.MAX_VALUE);
    }

    @Override
    public void onMessage(String message) {
      received.add(message);
      if (message.equals("fail")) {
        end(Status.NOT_FOUND.withDescription("no such café"));
      } else if (call.getMethodDescriptor() == ECHO) {
        send(message);
      }
    }

    @Override
    public void onHalfClose() {
      if (received.contains("fail")) {
        return;
      }
      if (call.getMethodDescriptor() == SPLIT) {
        List.of(received.get(0).split(" ")).forEach(this::send);
      } else if (call.getMethodDescriptor() != ECHO) {
        send(String.join(" ", received));
      }
      end(Status.OK);
    }

    @Override
    public void onCancel() {
      cancelled.incrementAndGet();
    }

    private void send(String message) {
      if (!answering) {
        answering = true;
        call.sendHeaders(new Metadata());
      }
      call.sendMessage(message);
    }

    private void end(Status status) {
      Metadata trailers = new Metadata();
      trailers.put(RECEIVED, Integer.toString(received.size()));
      call.close(status, trailers);
    }
  }
}
