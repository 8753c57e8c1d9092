package io.github.junitpyodide.internal.formats.wasm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Builds the leading sections of a WebAssembly side module for tests. */
public final class TestModule {
  private final ByteArrayOutputStream dylink = new ByteArrayOutputStream();
  private final List<byte[]> imports = new ArrayList<>();
  private final List<byte[]> exports = new ArrayList<>();

  public TestModule needs(String library) {
    dylink.writeBytes(section(2, List.of(text(library))));
    return this;
  }

  public TestModule runtimePath(String directory) {
    dylink.writeBytes(section(5, List.of(text(directory))));
    return this;
  }

  public TestModule function(String symbol) {
    imports.add(join(text("env"), text(symbol), new byte[] {0, 0}));
    return this;
  }

  public TestModule global(String from, String symbol) {
    imports.add(join(text(from), text(symbol), new byte[] {3, 0x7F, 1}));
    return this;
  }

  public TestModule weak(String symbol) {
    dylink.writeBytes(section(4, List.of(join(text("env"), text(symbol), new byte[] {1}))));
    return function(symbol);
  }

  public TestModule export(String symbol) {
    exports.add(join(text(symbol), new byte[] {0, 0}));
    return this;
  }

  public TestModule sharedMemory() {
    imports.add(join(text("env"), text("memory"), new byte[] {2, 3, 1, 1}));
    return this;
  }

  public byte[] bytes() {
    byte[] header = {0, 'a', 's', 'm', 1, 0, 0, 0, 0};
    return join(
        header,
        sized(join(text("dylink.0"), dylink.toByteArray())),
        section(2, imports),
        section(7, exports));
  }

  private static byte[] section(int id, List<byte[]> items) {
    return join(
        new byte[] {(byte) id},
        sized(join(new byte[] {(byte) items.size()}, join(items.toArray(byte[][]::new)))));
  }

  private static byte[] text(String text) {
    return sized(text.getBytes(UTF_8));
  }

  private static byte[] sized(byte[] content) {
    return join(new byte[] {(byte) (content.length | 0x80), (byte) (content.length >> 7)}, content);
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
