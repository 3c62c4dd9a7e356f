package dev.rouse.fleet;

import dev.rouse.endpoints.Address;

/** The way to the other proxies. */
interface Links {
  Link to(Address admin);

  /** Ends the requests that are open. */
  default void close() {}
}
