package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * A place in an object that names a backend.
 *
 * @param namespace that of the Service
 * @param samples what the backend receives from there
 * @param obstacle why it cannot be wired whatever the route says
 * @param writer puts another reference in that place, in a copy of the object
 */
record Site(
    Reference reference,
    String namespace,
    List<Sample> samples,
    Set<Trait> traits,
    Optional<String> obstacle,
    BiConsumer<ObjectNode, Reference> writer) {

  enum Trait {
    /** The object says that the backend is called in clear. */
    PLAIN,
    HTTP2,
    TLS,
    /** The port is that of the pods, not of the Service. */
    TARGET_PORT,
    /** A load balancer calls the Service's node port, if it has one. */
    NODE_PORT,
    /** Naming a Service of that namespace takes a ReferenceGrant. */
    GRANT
  }
}
