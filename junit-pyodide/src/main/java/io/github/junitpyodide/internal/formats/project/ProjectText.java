package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a project's text files in the encodings that editors and shells save them in. */
final class ProjectText {
  private static final int MAX_MEBIBYTES = 4;
  private static final Pattern CODING =
      Pattern.compile("\\A(?:[^\\n]*\\n)??#[^\\n]*?coding[:=][ \\t]*([-\\w.]+)");

  private ProjectText() {}

  /** The text without a byte order mark. Its lines end with LF. */
  static String read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new PyodideSetupException(file + " is not a regular file. Name a text file.");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes((MAX_MEBIBYTES << 20) + 1);
    } catch (IOException e) {
      throw new PyodideSetupException(
          file + " cannot be read (" + e + "). Check its permissions.", e);
    }
    if (bytes.length > MAX_MEBIBYTES << 20) {
      throw new PyodideSetupException(
          "%s is larger than the limit of %d MiB. Check that it is the right file."
              .formatted(file, MAX_MEBIBYTES));
    }
    Charset wide = wideCharset(bytes);
    String text =
        wide != null
            ? TextFiles.decode(new String(bytes, wide).getBytes(StandardCharsets.UTF_8))
            : TextFiles.decode(bytes, declaredCharset(bytes));
    // Joining files leaves a mark at the start of a line, and DOS tools end a file with Ctrl-Z.
    return text.replaceAll("(?m)^\uFEFF+|\\x1A\\n?\\z", "");
  }

  /** Without a mark, the zero bytes of the first character tell, since that is ASCII. */
  private static @Nullable Charset wideCharset(byte[] bytes) {
    if (bytes.length < 4) {
      return null;
    }
    if (bytes[0] == 0) {
      return bytes[1] == 0 ? Charset.forName("UTF-32BE") : StandardCharsets.UTF_16BE;
    }
    if (bytes[2] == 0 && bytes[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    return bytes[1] == 0 ? StandardCharsets.UTF_16LE : null;
  }

  /** The encoding that a comment on one of the first two lines names, as in Python source. */
  private static Charset declaredCharset(byte[] bytes) {
    Matcher coding =
        CODING.matcher(
            new String(bytes, 0, Math.min(bytes.length, 500), StandardCharsets.ISO_8859_1));
    try {
      return Charset.forName(coding.find() ? coding.group(1) : "windows-1252");
    } catch (IllegalArgumentException unknownToJava) {
      return Charset.forName("windows-1252");
    }
  }
}
