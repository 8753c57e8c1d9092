package io.github.junitpyodide.internal.formats.lock;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Urls;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A lockfile's JSON as maps, lists and scalars. It avoids Jackson's ObjectMapper, which is slow to
 * load.
 */
final class LockJson {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_TOKENS = 1_000_000;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  /** A number or null, kept as it was written. */
  record RawValue(String text) {
    static final RawValue NULL = new RawValue("null");
  }

  private LockJson() {}

  static Object read(Path file) throws IOException {
    String text = LockText.read(file);
    ForeignFormats.refuseText(file, text);
    try (JsonParser parser = new TokenLimit(FACTORY.createParser(text))) {
      try {
        if (parser.nextToken() == null) {
          throw new PyodideSetupException(
              file + " is empty. Restore it, or make a lockfile with \"lock add\".");
        }
        Object value = value(parser);
        if (parser.nextToken() != null) {
          throw syntaxError(
              file, text, parser.currentTokenLocation(), "there is more after the last bracket");
        }
        return value;
      } catch (StreamConstraintsException e) {
        throw new PyodideSetupException(
            position(file, parser.currentLocation())
                + "the lockfile is past a limit: 64 levels of nesting, 1,000,000 JSON tokens, or the length of a key or number. Check that it is the right file.",
            e);
      } catch (JsonProcessingException e) {
        String reason =
            e.getOriginalMessage()
                .replaceAll(
                    "(?s) \\((start marker|for \\w+ starting) at .*|: maybe a \\(non-standard\\).*|: enable `.*",
                    "");
        throw syntaxError(
            file,
            text,
            Objects.requireNonNullElse(e.getLocation(), parser.currentLocation()),
            reason);
      }
    }
  }

  private static PyodideSetupException syntaxError(
      Path file, String text, JsonLocation at, String reason) {
    String remedy =
        LockText.hasMergeConflict(text)
            ? "Resolve the merge conflict in it."
            : "Correct it there; JSON has no comments and no comma before a closing bracket.";
    return new PyodideSetupException(
        position(file, at)
            + "the lockfile is not valid JSON: "
            + Urls.redact(reason)
            + ". "
            + remedy);
  }

  private static String position(Path file, JsonLocation at) {
    return file + ", line " + at.getLineNr() + ", column " + at.getColumnNr() + ": ";
  }

  private static Object value(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> object = new LinkedHashMap<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        parser.nextToken();
        object.put(key, value(parser));
      }
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      List<Object> array = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(value(parser));
      }
      return array;
    }
    if (token.isBoolean()) {
      return parser.getBooleanValue();
    }
    return token == JsonToken.VALUE_STRING ? parser.getText() : new RawValue(parser.getText());
  }

  /**
   * Writes UTF-8 with sorted keys, two spaces and line feeds, so that equal content gives equal
   * bytes.
   */
  static byte[] write(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      out.setPrettyPrinter(new TwoSpaceLayout());
      write(value, out);
      out.writeRaw('\n');
    }
    return bytes.toByteArray();
  }

  private static void write(Object value, JsonGenerator out) throws IOException {
    if (value instanceof Map<?, ?> object) {
      out.writeStartObject();
      for (Map.Entry<String, Object> field : new TreeMap<>(fields(object)).entrySet()) {
        out.writeFieldName(field.getKey());
        write(field.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> array) {
      out.writeStartArray();
      for (Object item : array) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof RawValue literal) {
      out.writeRawValue(literal.text());
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else {
      out.writeString((String) value);
    }
  }

  @SuppressWarnings("unchecked") // The keys of a JSON object are strings.
  static Map<String, Object> fields(Map<?, ?> object) {
    return (Map<String, Object>) object;
  }

  /**
   * Limits the number of tokens. Jackson has such a limit only from 2.18 on, and a user's class
   * path may have an older one.
   */
  private static final class TokenLimit extends JsonParserDelegate {
    private int tokens;

    TokenLimit(JsonParser parser) {
      super(parser);
    }

    @Override
    public JsonToken nextToken() throws IOException {
      JsonToken token = super.nextToken();
      if (token != null && ++tokens > MAX_TOKENS) {
        throw new StreamConstraintsException("Too many tokens");
      }
      return token;
    }
  }

  /**
   * The layout of Python's {@code json.dumps(indent=2)}. Jackson has settings for it only from 2.17
   * on.
   */
  private static final class TwoSpaceLayout extends DefaultPrettyPrinter {
    TwoSpaceLayout() {
      indentObjectsWith(new DefaultIndenter("  ", "\n"));
      indentArraysWith(new DefaultIndenter("  ", "\n"));
    }

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator out) throws IOException {
      out.writeRaw(": ");
    }

    @Override
    public void writeEndObject(JsonGenerator out, int entries) throws IOException {
      writeEnd(out, entries, '}');
    }

    @Override
    public void writeEndArray(JsonGenerator out, int values) throws IOException {
      writeEnd(out, values, ']');
    }

    private void writeEnd(JsonGenerator out, int size, char bracket) throws IOException {
      _nesting--;
      if (size > 0) {
        _objectIndenter.writeIndentation(out, _nesting);
      }
      out.writeRaw(bracket);
    }
  }
}
