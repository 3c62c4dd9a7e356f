package dev.rouse.manifest;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Parses YAML, and so JSON, into trees. No tag makes it build anything but maps, lists and values.
 */
public final class Yaml {
  /** The parser's time grows with the square of a line's length. A whole ConfigMap fits. */
  private static final int MAX_LINE_LENGTH = 1 << 20;

  static final String NO_BREAK_SPACE = "\u00A0";

  private static final JsonFactory JSON = new JsonFactory();
  private static final Pattern JSON_START = Pattern.compile("(---)?\\s*+(?=[{\\[])");

  private Yaml() {}

  /** A document and the line of each of its fields. */
  record Document(JsonNode tree, Map<String, Integer> lines) {}

  /**
   * The documents of a text that are not empty.
   *
   * @param values how much of a file's limit they use up
   */
  record Documents(List<Document> all, int values) {}

  /**
   * Parses one document.
   *
   * @throws IllegalArgumentException with the cause and the remedy
   */
  public static JsonNode parse(String text) {
    List<Document> documents = documents(text).all();
    if (documents.size() > 1) {
      throw new SyntaxException(0, "holds several documents; remove the --- between them");
    }
    return documents.isEmpty() ? MissingNode.getInstance() : documents.get(0).tree();
  }

  static Documents documents(String text) {
    checkLines(text);
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    String yaml = isJson(text) ? asYaml(text) : text;
    try {
      return new Trees(new ParserImpl(new StreamReader(yaml), options)).documents();
    } catch (YAMLException | NumberFormatException e) {
      throw explain(e, yaml);
    }
  }

  private static void checkLines(String text) {
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      number++;
      if (lines.next().length() > MAX_LINE_LENGTH) {
        throw new SyntaxException(number, "the line is longer than 1 MiB; break it up");
      }
    }
  }

  private static boolean isJson(String text) {
    Matcher start = JSON_START.matcher(text);
    if (!start.lookingAt()) {
      return false;
    }
    try (JsonParser parser = JSON.createParser(text.substring(start.end()))) {
      return parser.nextToken() != null && parser.skipChildren().currentToken().isStructEnd();
    } catch (IOException notJson) {
      return false;
    }
  }

  /** JSON is YAML, except that it may be indented with tabs and may escape a slash. */
  private static String asYaml(String json) {
    return json.replace('\t', ' ').replace("\\\\", "\\x5c").replace("\\/", "/");
  }

  private static SyntaxException explain(RuntimeException e, String text) {
    if (e instanceof ReaderException bad) {
      long breaks =
          text.codePoints().takeWhile(c -> c != bad.getCodePoint()).filter(c -> c == '\n').count();
      return new SyntaxException(
          1 + (int) breaks,
          "character U+%04X is not allowed; remove it".formatted(bad.getCodePoint()));
    }
    if (e instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
      if (marked.getProblem().contains("(TAB)")) {
        return tab(text, marked.getProblemMark());
      }
      // These are noticed only later, far from their cause.
      boolean late =
          marked.getProblem().matches(".*(end of stream|document separator|could not find).*")
              && marked.getContextMark() != null;
      int line = 1 + (late ? marked.getContextMark() : marked.getProblemMark()).getLine();
      return pasted(text, line)
          .orElseGet(
              () ->
                  new SyntaxException(
                      line, describe(marked.getContext() + ": " + marked.getProblem())));
    }
    return new SyntaxException(0, describe(String.valueOf(e.getMessage())));
  }

  /** A tab after a value cannot be seen, and its line's indentation is sound. */
  private static SyntaxException tab(String text, Mark mark) {
    String line = text.lines().skip(mark.getLine()).findFirst().orElse("");
    boolean indents = mark.getColumn() < line.length() - line.stripLeading().length();
    return new SyntaxException(
        mark.getLine() + 1,
        indents
            ? "a tab is used to indent; use spaces"
            : "a tab stands in column %d; use a space".formatted(mark.getColumn() + 1));
  }

  /** What comes along when text is copied from a page. The parser may stumble only later. */
  private static Optional<SyntaxException> pasted(String text, int failedLine) {
    int number = Math.max(1, failedLine - 2);
    for (String line : text.lines().skip(number - 1).limit(failedLine - number + 1).toList()) {
      if (line.startsWith("```")) {
        return Optional.of(new SyntaxException(number, "a Markdown fence is not YAML; remove it"));
      }
      if (line.stripLeading().startsWith("//")) {
        return Optional.of(new SyntaxException(number, "// starts no comment; use #"));
      }
      if (line.contains(NO_BREAK_SPACE)) {
        return Optional.of(noBreakSpace(number));
      }
      number++;
    }
    return Optional.empty();
  }

  static SyntaxException noBreakSpace(int line) {
    return new SyntaxException(line, "holds a no-break space (U+00A0); type a plain space");
  }

  private static String describe(String problem) {
    return "not valid YAML (%s); %s"
        .formatted(
            Printable.of(problem.replaceFirst("^null: ", "")),
            problem.contains("alias")
                ? "put a value that starts with * in quotes"
                : "check the indentation, quotes and brackets here");
  }
}
