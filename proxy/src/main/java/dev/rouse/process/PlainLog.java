package dev.rouse.process;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Writes Rouse's log to standard output, a line for each record, apart from Liberty's. */
public final class PlainLog extends Handler {
  /** Held here, because a logger that nothing refers to loses its handlers. */
  private static final Logger ROUSE = Logger.getLogger("dev.rouse");

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS ").withZone(ZoneId.systemDefault());

  /** Liberty has taken {@code System.out} over. */
  private final PrintStream out =
      new PrintStream(new FileOutputStream(FileDescriptor.out), false, StandardCharsets.UTF_8);

  private final SimpleFormatter messages = new SimpleFormatter();

  private volatile boolean json;

  public static PlainLog install() {
    PlainLog log = new PlainLog();
    ROUSE.setUseParentHandlers(false);
    ROUSE.addHandler(log);
    return log;
  }

  /** Without a container, libraries have no log of their own. Only their warnings are kept. */
  public void includeLibraries() {
    Logger root = Logger.getLogger("");
    Arrays.stream(root.getHandlers()).forEach(root::removeHandler);
    root.addHandler(this);
    if (ROUSE.getLevel() == null) {
      ROUSE.setLevel(root.getLevel());
    }
    root.setLevel(Level.WARNING);
  }

  /** Apart from {@link #install}, so that a setting that cannot be read is logged too. */
  public void configure(Settings settings) {
    json = settings.get(ServerSettings.LOG_FORMAT).equals("json");
  }

  @Override
  public void publish(LogRecord record) {
    out.writeBytes(format(record).getBytes(StandardCharsets.UTF_8));
  }

  String format(LogRecord record) {
    return json ? asJson(record) : asText(record);
  }

  private String asJson(LogRecord record) {
    Level level = record.getLevel();
    ObjectNode line = JsonNodeFactory.instance.objectNode();
    line.put("time", record.getInstant().truncatedTo(ChronoUnit.MILLIS).toString());
    line.put("level", level.equals(Level.SEVERE) ? "ERROR" : level.getName());
    line.put("logger", record.getLoggerName()).put("message", messages.formatMessage(record));
    if (record.getThrown() != null) {
      StringWriter trace = new StringWriter();
      record.getThrown().printStackTrace(new PrintWriter(trace));
      line.put("exception", trace.toString());
    }
    return line + "\n";
  }

  private String asText(LogRecord record) {
    StringWriter text = new StringWriter();
    text.append(TIME.format(record.getInstant()));
    if (record.getLevel().intValue() >= Level.WARNING.intValue()) {
      text.append(record.getLevel().equals(Level.SEVERE) ? "ERROR " : "WARNING ");
    }
    text.append(messages.formatMessage(record)).append('\n');
    if (record.getThrown() != null) {
      record.getThrown().printStackTrace(new PrintWriter(text));
    }
    return text.toString();
  }

  @Override
  public void flush() {
    out.flush();
  }

  @Override
  public void close() {}
}
