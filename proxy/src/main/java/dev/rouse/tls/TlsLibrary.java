package dev.rouse.tls;

/** What does the work of TLS. */
public enum TlsLibrary {
  BORINGSSL("BoringSSL"),
  JDK("the JDK's TLS");

  private final String description;

  TlsLibrary(String description) {
    this.description = description;
  }

  @Override
  public String toString() {
    return description;
  }
}
