package dev.rouse.kubernetes.wiring;

import dev.rouse.route.ObjectKey;
import dev.rouse.wiring.Wire;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What should become of everything that leads to one namespace's routes. A backend without a
 * verdict is to be as its owner wrote it.
 */
record Survey(List<Surveyed> objects, Map<WiredService, Verdict> services) {
  record Surveyed(IngressObject object, Map<Backend, Verdict> verdicts) {}

  /**
   * Judges every backend and every wired Service.
   *
   * @param fallback why a claim must have its original in place, if it must
   * @param pause why an object may not be wired anew, if it may not
   */
  static Survey of(
      View view,
      Wishes wishes,
      Function<Claim, Optional<String>> fallback,
      Function<IngressObject.Id, Optional<String>> pause) {
    Claims claims = new Claims(view, wishes);
    List<Surveyed> objects = new ArrayList<>();
    for (IngressObject object : view.objects()) {
      Map<Backend, Verdict> verdicts = new LinkedHashMap<>();
      for (Backend backend : view.backends(object).toList()) {
        claims
            .of(object, backend)
            .map(
                claim -> {
                  boolean wired =
                      backend.port().filter(p -> p.protocol() == claim.protocol()).isPresent();
                  return Verdict.of(claim, wired, fallback.apply(claim), pause.apply(object.id()));
                })
            .ifPresent(verdict -> verdicts.put(backend, verdict));
      }
      objects.add(new Surveyed(object, verdicts));
    }
    Map<WiredService, Verdict> services = new LinkedHashMap<>();
    for (WiredService service : WiredService.among(wishes.in(view.namespace()))) {
      Claim claim = service.claim(view);
      services.put(
          service,
          Verdict.of(claim, service.isWired(view), fallback.apply(claim), Optional.empty()));
    }
    return new Survey(objects, services);
  }

  Stream<Verdict> verdicts() {
    return Stream.concat(
        objects.stream().flatMap(surveyed -> surveyed.verdicts().values().stream()),
        services.values().stream());
  }

  /** Each route's wires, without repeats. */
  Map<Wish, List<Wire>> wires() {
    Map<Wish, List<Wire>> wires = new HashMap<>();
    for (Surveyed surveyed : objects) {
      IngressObject.Id id = surveyed.object().id();
      surveyed.verdicts().values().forEach(v -> add(wires, id.kind().toString(), id.key(), v));
    }
    services.forEach((service, verdict) -> add(wires, "Service", service.key(), verdict));
    wires.replaceAll((wish, list) -> list.stream().distinct().toList());
    return wires;
  }

  private static void add(
      Map<Wish, List<Wire>> wires, String kind, ObjectKey key, Verdict verdict) {
    Wire wire = new Wire(kind, key, verdict.state(), verdict.detail());
    verdict
        .claim()
        .wishes()
        .forEach(wish -> wires.computeIfAbsent(wish, absent -> new ArrayList<>()).add(wire));
  }
}
