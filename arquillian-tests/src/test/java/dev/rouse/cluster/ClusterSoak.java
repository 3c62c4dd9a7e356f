package dev.rouse.cluster;

import dev.rouse.cluster.controlplane.Pod;
import dev.rouse.soak.Entrance;
import dev.rouse.soak.Site;
import dev.rouse.soak.Soak;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The chart's two proxies and two control pods, with KEDA. */
class ClusterSoak implements Site {
  private static final Duration ONCE = Duration.ofDays(1);

  private final Cluster cluster = Cluster.shared();
  private final Namespace namespace = cluster.namespace("soak");
  private boolean leaderWasDeleted;

  @Test
  void losesNoRequestAndLeaksNothing() throws Exception {
    new Soak(this).run();
  }

  @Override
  public List<Entrance> doors() {
    return cluster.proxies().stream()
        .map(pod -> Entrance.plain(new InetSocketAddress(pod.address(), 8080)))
        .toList();
  }

  @Override
  public List<Server> servers() {
    return Stream.concat(cluster.proxies().stream(), cluster.controls().stream())
        .map(
            pod ->
                new Server(
                    pod.name(),
                    cluster.kubelet().pid(pod),
                    URI.create("http://" + pod.address() + ":9090")))
        .toList();
  }

  @Override
  public Path receipts() {
    return cluster.kubelet().receipts();
  }

  @Override
  public String container(String app) {
    return "image: app";
  }

  @Override
  public void apply(String name, String yaml) {
    namespace.apply(yaml);
  }

  @Override
  public void removeRoute(String name) {
    namespace.delete("InterceptorRoute", name);
  }

  @Override
  public void kill(String replica) throws InterruptedException {
    for (Pod pod : namespace.pods("victim")) {
      if (pod.name().equals(replica)) {
        cluster.kubelet().crash(pod);
      }
    }
  }

  @Override
  public List<Fault> faults() {
    return List.of(
        new Fault("API server killed and restarted", ONCE, cluster.plane()::restartApiServer),
        new Fault("leader killed and restarted", ONCE, this::restartLeader));
  }

  /** The first is deleted, and hands over. The second is killed, and its Lease has to expire. */
  private void restartLeader() throws InterruptedException {
    Pod leader = cluster.leader();
    String holder = holder();
    if (leaderWasDeleted) {
      cluster.kubelet().crash(leader);
    } else {
      cluster.home().delete("Pod", leader.name());
      leaderWasDeleted = true;
    }
    Cluster.eventually().until(this::holder, now -> !now.isEmpty() && !now.equals(holder));
    cluster.awaitRouse();
  }

  private String holder() {
    return cluster.home().get("Lease", "http-add-on.keda.sh").at("/spec/holderIdentity").asText();
  }
}
