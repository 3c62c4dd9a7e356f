package dev.rouse.reading;

import dev.rouse.endpoints.Service;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Joins the IPv4 and the IPv6 listing of each pod into one endpoint with both addresses. */
final class DualStackPairing {
  private static final List<String> FAMILIES = List.of("IPv4", "IPv6");

  /** Listings that may be the same pod. The pod is empty for those that name none. */
  private record Group(String pod, Map<String, Integer> ports) {}

  private record FamilyGroup(String family, Group group) {}

  /** The n-th listing of a group in one family is its n-th listing in the other. */
  private record Position(Group group, int number) {}

  private DualStackPairing() {}

  /**
   * Each pod once, with its address of the primary family first. Endpoints without a {@code
   * targetRef} are paired in their order, and only if the Service says that it has both families:
   * otherwise they may well be different machines.
   */
  static List<Service.Endpoint> endpoints(
      Collection<EndpointSlice> slices, List<String> ipFamilies) {
    boolean dualStack = ipFamilies.containsAll(FAMILIES);
    String primary = ipFamilies.isEmpty() ? FAMILIES.get(0) : ipFamilies.get(0);
    List<EndpointSlice> primaryFirst =
        slices.stream()
            .sorted(Comparator.comparing(slice -> !slice.addressType().equals(primary)))
            .toList();
    List<Service.Endpoint> endpoints = new ArrayList<>();
    Set<Service.Endpoint> seen = new HashSet<>();
    Map<FamilyGroup, Integer> counts = new HashMap<>();
    Map<Position, Integer> indexes = new HashMap<>();
    for (EndpointSlice slice : primaryFirst) {
      for (Service.Endpoint listed : slice.ready()) {
        if (!seen.add(listed)) {
          continue;
        }
        Group group = new Group(slice.pods().getOrDefault(listed.host(), ""), listed.ports());
        Integer twin = null;
        if (FAMILIES.contains(slice.addressType()) && (dualStack || !group.pod().isEmpty())) {
          int number = counts.merge(new FamilyGroup(slice.addressType(), group), 1, Integer::sum);
          twin = indexes.putIfAbsent(new Position(group, number), endpoints.size());
        }
        if (twin == null) {
          endpoints.add(listed);
        } else {
          String first = endpoints.get(twin).host();
          endpoints.set(twin, new Service.Endpoint(first, listed.ports(), List.of(listed.host())));
        }
      }
    }
    return List.copyOf(endpoints);
  }
}
