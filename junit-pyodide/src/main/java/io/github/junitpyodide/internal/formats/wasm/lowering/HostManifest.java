package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.ExternalKind;
import io.github.junitpyodide.internal.formats.wasm.MalformedModuleException;
import io.github.junitpyodide.internal.formats.wasm.SectionKind;
import io.github.junitpyodide.internal.formats.wasm.WasmExport;
import io.github.junitpyodide.internal.formats.wasm.WasmImport;
import io.github.junitpyodide.internal.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The tags and the start function that lowering removes from a module, and that the host must
 * handle instead. The host reads the manifest as JSON.
 *
 * @param tags the payload types of every tag, imported ones first
 * @param imports the tags' imports
 * @param exports the tags' exports
 * @param start the slot of the start function in the added table, or -1. It can run only once the
 *     host's functions are in that table.
 */
record HostManifest(
    List<List<String>> tags,
    List<Map<String, Object>> imports,
    List<Map<String, Object>> exports,
    int start) {

  static HostManifest of(ParsedModule module, ModuleAdditions additions) {
    List<List<String>> tags =
        IntStream.range(0, module.tagCount())
            .mapToObj(tag -> module.payload(tag).stream().map(ValueType::text).toList())
            .toList();
    return new HostManifest(tags, tagImports(module), tagExports(module), start(module, additions));
  }

  private static List<Map<String, Object>> tagImports(ParsedModule module) {
    List<Map<String, Object>> imports = new ArrayList<>();
    for (int position = 0; position < module.imports.size(); position++) {
      WasmImport entry = module.imports.get(position);
      if (entry.kind() == ExternalKind.TAG) {
        imports.add(
            new TreeMap<>(
                Map.of("position", position, "module", entry.module(), "name", entry.name())));
      }
    }
    return imports;
  }

  private static List<Map<String, Object>> tagExports(ParsedModule module) {
    List<WasmExport> all = new ArrayList<>();
    module.forEach(SectionKind.EXPORT, entry -> all.add(WasmExport.read(entry)));
    List<Map<String, Object>> exports = new ArrayList<>();
    for (int position = 0; position < all.size(); position++) {
      WasmExport entry = all.get(position);
      if (entry.kind() == ExternalKind.TAG) {
        if (entry.index() >= module.tagCount()) {
          throw new MalformedModuleException("there is no tag " + entry.index());
        }
        exports.add(
            new TreeMap<>(
                Map.of("position", position, "name", entry.name(), "tag", entry.index())));
      }
    }
    return exports;
  }

  private static int start(ParsedModule module, ModuleAdditions additions) {
    if (!module.has(SectionKind.START)) {
      return -1;
    }
    int function = module.section(SectionKind.START).index();
    if (!module.function(function).equals(FunctionType.EMPTY)) {
      throw new MalformedModuleException("its start function has parameters or results");
    }
    return additions.slot(function);
  }

  byte[] toJson() {
    return Json.write(
        new TreeMap<>(
            Map.of("tags", tags, "imports", imports, "exports", exports, "start", start)));
  }
}
