package io.github.junitpyodide.internal.formats.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.support.TextFiles;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;

/** An installed file as lines. It keeps its encoding, its byte-order mark and its line ends. */
final class SourceFile {
  private final Charset charset;
  private final String mark;
  private final String lineEnd;

  /** The lines, each with its own line end. The last line may lack one. */
  private final List<String> lines = new ArrayList<>();

  private final boolean isAscii;

  SourceFile(byte[] bytes) {
    charset = LosslessText.charsetOf(bytes);
    String text = new String(bytes, charset);
    isAscii = charset.equals(UTF_8) && text.length() == bytes.length;
    mark = text.startsWith(TextFiles.BYTE_ORDER_MARK) ? TextFiles.BYTE_ORDER_MARK : "";
    for (int start = mark.length(), end; start < text.length(); start = end) {
      int feed = text.indexOf('\n', start);
      end = feed < 0 ? text.length() : feed + 1;
      lines.add(text.substring(start, end));
    }
    lineEnd = !lines.isEmpty() && lines.get(0).endsWith("\r\n") ? "\r\n" : "\n";
  }

  /**
   * Returns the lines as they are compared: without white space at their ends, which editors strip.
   */
  List<String> comparable() {
    return lines.stream().map(String::stripTrailing).toList();
  }

  /** Returns the bytes with each hunk applied where it was found. */
  byte[] with(List<Hunk> hunks, List<HunkSearch.Match> matches) {
    List<String> result = new ArrayList<>();
    int done = 0;
    for (int number = 0; number < hunks.size(); number++) {
      Hunk hunk = hunks.get(number);
      int at = matches.get(number).index() + hunk.leadingContext();
      result.addAll(lines.subList(done, at));
      int end = hunk.lines().size() - hunk.trailingContext();
      for (String line : hunk.lines().subList(hunk.leadingContext(), end)) {
        switch (line.charAt(0)) {
          case '+' -> result.add(line.substring(1) + lineEnd);
          case ' ' -> result.add(lines.get(at++));
          default -> at++;
        }
      }
      done = at;
    }
    boolean endsOpen =
        done == lines.size() && !hunks.isEmpty() && hunks.get(hunks.size() - 1).newIsOpen();
    result.addAll(lines.subList(done, lines.size()));
    StringBuilder text = new StringBuilder(mark);
    for (int index = 0; index < result.size(); index++) {
      String line = result.get(index);
      if (index < result.size() - 1) {
        text.append(line).append(line.endsWith("\n") ? "" : lineEnd);
      } else {
        text.append(endsOpen ? line.replaceFirst("\r?\n\\z", "") : line);
      }
    }
    return encode(text.toString());
  }

  /**
   * Encodes the patched text. A file that was ASCII, or is new, gets the encoding that its coding
   * comment declares.
   */
  private byte[] encode(String text) {
    Charset wanted = isAscii ? TextFiles.declaredCharset(text).orElse(UTF_8) : charset;
    // If the encoding lacks a character, UTF-8 makes Python reject the file. A "?" in place of the
    // character would go unnoticed.
    return text.getBytes(
        wanted.canEncode() && wanted.newEncoder().canEncode(text) ? wanted : UTF_8);
  }
}
