package dev.rouse.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rouse.settings.Settings;
import java.io.IOException;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;

class PlainLogTest {
  @Test
  void asJsonARecordIsOneLineWhateverItHolds() throws IOException {
    PlainLog log = new PlainLog();
    log.configure(Settings.of(Map.of("KEDIFY_PROXY_LOG_FORMAT", "json")));
    LogRecord record = new LogRecord(Level.SEVERE, "a \"quoted\"\nname");
    record.setThrown(new IOException("the cause"));

    String line = log.format(record);

    assertThat(line).hasLineCount(1).endsWith("\n");
    JsonNode json = new ObjectMapper().readTree(line);
    assertThat(json.path("level").asText()).isEqualTo("ERROR");
    assertThat(json.path("message").asText()).isEqualTo(record.getMessage());
    assertThat(json.path("exception").asText()).contains("the cause");
  }
}
