package io.github.junitpyodide.internal.formats.wasm;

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
  private static final int NEEDED = 2;
  private static final int IMPORT_INFO = 4;
  private static final int RUNTIME_PATH = 5;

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
    BinaryReader dylink =
        new BinaryReader(module.readNBytes(1)).octet() == SectionKind.CUSTOM.id()
            ? BinaryReader.blockOf(module)
            : null;
    if (dylink == null || !dylink.text().equals("dylink.0")) {
      throw new IllegalArgumentException(
          "is WebAssembly but no side module, since it does not start with a dylink.0 section");
    }
    readDylink(dylink);
    for (int id = module.read(); id >= 0 && id != SectionKind.CODE.id(); id = module.read()) {
      BinaryReader section = BinaryReader.blockOf(module);
      if (id == SectionKind.IMPORT.id()) {
        readImports(section);
      } else if (id == SectionKind.EXPORT.id()) {
        readExports(section);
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

  private void readDylink(BinaryReader section) {
    while (section.hasMore()) {
      int kind = section.octet();
      BinaryReader in = section.block();
      if (kind != NEEDED && kind != RUNTIME_PATH && kind != IMPORT_INFO) {
        continue;
      }
      for (int left = in.count(); left > 0; left--) {
        String first = in.text();
        if (kind == IMPORT_INFO) {
          String symbol = in.text();
          if ((in.index() & 3) == 1) {
            weak.add(symbol);
          }
        } else {
          (kind == NEEDED ? needed : runtimePaths).add(first);
        }
      }
    }
  }

  private void readImports(BinaryReader in) {
    for (int left = in.count(); left > 0; left--) {
      WasmImport entry = WasmImport.read(in);
      if (entry.has64BitAddresses()) {
        throw new IllegalArgumentException("was built for wasm64, and Pyodide is wasm32");
      }
      threads |= entry.kind() == ExternalKind.MEMORY && entry.isShared();
      // Emscripten's loader makes up the invoke_ functions, and the globals of "env".
      if (entry.module().startsWith("GOT.")
          || (entry.kind() == ExternalKind.FUNCTION && !entry.name().startsWith("invoke_"))) {
        imports.add(entry.name());
      }
    }
  }

  /**
   * Removes the exported symbols from the imports. A module also imports those of its own symbols
   * that another module could replace.
   */
  private void readExports(BinaryReader in) {
    for (int left = in.count(); left > 0; left--) {
      imports.remove(WasmExport.read(in).name());
    }
  }
}
