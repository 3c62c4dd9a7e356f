package dev.rouse.relay;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The requests open on one loop, in a ring that they join and leave in constant time. */
final class OpenRelays {
  private final Place ring = new Place(null);

  /** One request's place in the ring. */
  static final class Place {
    private final @Nullable Relay relay;
    private Place previous = this;
    private Place next = this;

    private Place(@Nullable Relay relay) {
      this.relay = relay;
    }

    void leave() {
      previous.next = next;
      next.previous = previous;
      // Whatever still holds this request must not hold its neighbours too.
      previous = this;
      next = this;
    }
  }

  Place join(Relay relay) {
    Place place = new Place(relay);
    place.previous = ring.previous;
    place.next = ring;
    ring.previous.next = place;
    ring.previous = place;
    return place;
  }

  List<Relay> all() {
    List<Relay> all = new ArrayList<>();
    for (Place place = ring.next; place.relay != null; place = place.next) {
      all.add(place.relay);
    }
    return all;
  }
}
