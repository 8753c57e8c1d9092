package io.github.junitpyodide.internal.formats.wasm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Reads the header, {@code dylink.0}, import and export sections of a WebAssembly module. */
final class SideModuleReader {
  private static final int MAX_SECTION_BYTES = 64 << 20;

  private static final int CUSTOM_SECTION = 0;
  private static final int IMPORT_SECTION = 2;
  private static final int EXPORT_SECTION = 7;
  private static final int CODE_SECTION = 10;

  private static final int NEEDED = 2;
  private static final int IMPORT_INFO = 4;
  private static final int RUNTIME_PATH = 5;

  private static final int FUNCTION = 0;
  private static final int TABLE = 1;
  private static final int MEMORY = 2;
  private static final int GLOBAL = 3;
  private static final int TAG = 4;

  private final InputStream module;
  private final List<String> needed = new ArrayList<>();
  private final List<String> runtimePaths = new ArrayList<>();
  private final Set<String> imports = new LinkedHashSet<>();
  private final Set<String> weak = new HashSet<>();
  private boolean threads;

  SideModuleReader(InputStream module) {
    this.module = module;
  }

  SideModule read() throws IOException {
    String magic = HexFormat.of().formatHex(module.readNBytes(8));
    if (!magic.startsWith("0061736d")) {
      throw new IllegalArgumentException("is " + foreignKind(magic));
    }
    InputStream dylink = octet(module) == CUSTOM_SECTION ? block(module) : null;
    if (dylink == null || !text(dylink).equals("dylink.0")) {
      throw new IllegalArgumentException(
          "is WebAssembly but no side module, since it does not start with a dylink.0 section");
    }
    readDylink(dylink);
    for (int id = module.read(); id >= 0 && id != CODE_SECTION; id = module.read()) {
      switch (id) {
        case IMPORT_SECTION -> readImports(block(module));
        case EXPORT_SECTION -> readExports(block(module));
        default -> module.skipNBytes(number(module));
      }
    }
    imports.removeAll(weak);
    return new SideModule(
        List.copyOf(needed), List.copyOf(runtimePaths), List.copyOf(imports), threads);
  }

  private static String foreignKind(String magic) {
    if (magic.startsWith("7f454c46")) {
      return "a Linux (ELF) binary, not WebAssembly";
    }
    if (magic.startsWith("cffaedfe") || magic.startsWith("cafebabe")) {
      return "a macOS (Mach-O) binary, not WebAssembly";
    }
    return magic.startsWith("4d5a") ? "a Windows binary, not WebAssembly" : "not WebAssembly";
  }

  private void readDylink(InputStream section) throws IOException {
    for (int kind = section.read(); kind >= 0; kind = section.read()) {
      InputStream in = block(section);
      if (kind != NEEDED && kind != RUNTIME_PATH && kind != IMPORT_INFO) {
        continue;
      }
      for (long left = number(in); left > 0; left--) {
        String first = text(in);
        if (kind == IMPORT_INFO) {
          String symbol = text(in);
          if ((number(in) & 3) == 1) {
            weak.add(symbol);
          }
        } else {
          (kind == NEEDED ? needed : runtimePaths).add(first);
        }
      }
    }
  }

  private void readImports(InputStream in) throws IOException {
    for (long left = number(in); left > 0; left--) {
      String from = text(in);
      String symbol = text(in);
      int kind = octet(in);
      switch (kind) {
        case FUNCTION -> number(in);
        case TABLE -> {
          skipType(in);
          limitFlags(in);
        }
        case MEMORY -> threads |= (limitFlags(in) & 2) != 0;
        case GLOBAL -> {
          skipType(in);
          octet(in);
        }
        case TAG -> {
          octet(in);
          number(in);
        }
        default -> throw new EOFException("unknown kind of import");
      }
      // Emscripten's loader makes up the invoke_ functions, and the globals of "env".
      if (from.startsWith("GOT.") || (kind == FUNCTION && !symbol.startsWith("invoke_"))) {
        imports.add(symbol);
      }
    }
  }

  /** A module also imports those of its own symbols that another module could replace. */
  private void readExports(InputStream in) throws IOException {
    for (long left = number(in); left > 0; left--) {
      imports.remove(text(in));
      octet(in);
      number(in);
    }
  }

  private static void skipType(InputStream in) throws IOException {
    int type = octet(in);
    if (type == 0x63 || type == 0x64) {
      number(in);
    }
  }

  private static int limitFlags(InputStream in) throws IOException {
    int flags = octet(in);
    if ((flags & 4) != 0) {
      throw new IllegalArgumentException("was built for wasm64, and Pyodide is wasm32");
    }
    number(in);
    if ((flags & 1) != 0) {
      number(in);
    }
    return flags;
  }

  private static InputStream block(InputStream in) throws IOException {
    return new ByteArrayInputStream(sized(in));
  }

  private static String text(InputStream in) throws IOException {
    return new String(sized(in), UTF_8);
  }

  private static byte[] sized(InputStream in) throws IOException {
    long size = number(in);
    byte[] bytes = in.readNBytes(size > MAX_SECTION_BYTES ? 0 : (int) size);
    if (bytes.length != size) {
      throw new EOFException();
    }
    return bytes;
  }

  /** An unsigned LEB128 number of 32 bits. */
  private static long number(InputStream in) throws IOException {
    long value = 0;
    for (int shift = 0; shift < 35; shift += 7) {
      int next = octet(in);
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new EOFException("a number is too long");
  }

  private static int octet(InputStream in) throws IOException {
    int value = in.read();
    if (value < 0) {
      throw new EOFException();
    }
    return value;
  }
}
