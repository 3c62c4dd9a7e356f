package dev.rouse.headers;

/**
 * The head of a response.
 *
 * @param reason empty if the sender gave none
 * @param bodyLength the bytes that follow, which for HEAD is not what the headers say; or one of
 *     the {@link Framing} constants
 */
public record ResponseHead(int status, String reason, Headers fields, long bodyLength) {
  public static final int CONTINUE = 100;
  public static final int SWITCHING_PROTOCOLS = 101;
  public static final int NO_CONTENT = 204;
  public static final int RESET_CONTENT = 205;
  public static final int NOT_MODIFIED = 304;
  public static final int UPGRADE_REQUIRED = 426;

  /** Whether another head is to follow, as after 100 and 103. */
  public boolean isInterim() {
    return status < 200 && status != SWITCHING_PROTOCOLS;
  }

  /** Whether the connection carries another protocol from here on. */
  public boolean isSwitch() {
    return status == SWITCHING_PROTOCOLS;
  }
}
