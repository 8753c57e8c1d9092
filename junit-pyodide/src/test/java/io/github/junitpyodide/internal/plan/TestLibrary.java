package io.github.junitpyodide.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Builds a side module that Pyodide can load and call. Every function returns one integer. */
final class TestLibrary {
  private static final int CALL = 0x10;
  private static final int GLOBAL_GET = 0x23;
  private static final int I32_CONST = 0x41;
  private static final int I32_GT_S = 0x4A;
  private static final int END = 0x0B;
  private static final int I32 = 0x7F;

  private final List<byte[]> needed = new ArrayList<>();
  private final List<byte[]> runtimePaths = new ArrayList<>();
  private final List<byte[]> imports = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<byte[]> bodies = new ArrayList<>();
  private int importedFunctions;

  TestLibrary needs(String library) {
    needed.add(text(library));
    return this;
  }

  TestLibrary runtimePath(String directory) {
    runtimePaths.add(text(directory));
    return this;
  }

  /** Exports a function that returns a value below 64. */
  TestLibrary defines(String name, int value) {
    return function(name, bytes(I32_CONST, value));
  }

  /** Exports a function that returns what a function of another library does. */
  TestLibrary calls(String name, String symbol) {
    imports.add(join(text("env"), text(symbol), bytes(0, 0)));
    return function(name, bytes(CALL, importedFunctions++));
  }

  /** Exports a function that returns 1 if the loader has filled in the address of a function. */
  TestLibrary hasAddressOf(String name, String symbol) {
    int global = imports.size() - importedFunctions;
    imports.add(join(text("GOT.func"), text(symbol), bytes(3, I32, 1)));
    return function(name, bytes(GLOBAL_GET, global, I32_CONST, 0, I32_GT_S));
  }

  private TestLibrary function(String name, byte[] code) {
    names.add(name);
    bodies.add(sized(join(bytes(0), code, bytes(END))));
    return this;
  }

  byte[] bytes() {
    List<byte[]> exports = new ArrayList<>();
    for (String name : names) {
      exports.add(join(text(name), bytes(0, importedFunctions + exports.size())));
    }
    byte[] noMemoryOrTable = join(bytes(1), sized(bytes(0, 0, 0, 0)));
    return join(
        bytes(0, 'a', 's', 'm', 1, 0, 0, 0, 0),
        sized(
            join(text("dylink.0"), noMemoryOrTable, section(2, needed), section(5, runtimePaths))),
        section(1, List.of(bytes(0x60, 0, 1, I32))),
        section(2, imports),
        section(3, names.stream().map(name -> bytes(0)).toList()),
        section(7, exports),
        section(10, bodies));
  }

  private static byte[] bytes(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    return bytes;
  }

  private static byte[] section(int id, List<byte[]> items) {
    return join(bytes(id), sized(join(bytes(items.size()), join(items.toArray(byte[][]::new)))));
  }

  private static byte[] text(String text) {
    return sized(text.getBytes(UTF_8));
  }

  private static byte[] sized(byte[] content) {
    return join(bytes(content.length | 0x80, content.length >> 7), content);
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
