package io.github.junitpyodide.internal.formats.wheel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds small wheels and other archives for tests. */
public final class TestWheel {
  private final String fileName;
  private final String distInfo;
  private final StringBuilder metadata;
  private final Map<String, byte[]> files = new LinkedHashMap<>();

  public TestWheel(String name, String version, String tags) {
    String stem = ProjectNames.canonical(name).replace('-', '_') + "-" + version;
    fileName = stem + "-" + tags + ".whl";
    distInfo = stem + ".dist-info";
    metadata =
        new StringBuilder("Metadata-Version: 2.1\nName: " + name + "\nVersion: " + version + "\n");
    file(distInfo + "/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: " + tags + "\n");
    file(distInfo + "/RECORD", "");
  }

  public static TestWheel pure(String name, String version, String... requires) {
    TestWheel wheel =
        new TestWheel(name, version, "py3-none-any")
            .file(ProjectNames.canonical(name).replace('-', '_') + "/__init__.py", "");
    Stream.of(requires).forEach(requirement -> wheel.header("Requires-Dist: " + requirement));
    return wheel;
  }

  public TestWheel header(String line) {
    metadata.append(line).append('\n');
    return this;
  }

  public TestWheel file(String name, String text) {
    return file(name, text.getBytes(UTF_8));
  }

  public TestWheel file(String name, byte[] content) {
    files.put(name, content);
    return this;
  }

  public Path in(Path directory) throws IOException {
    file(distInfo + "/METADATA", metadata + "\nRequires-Dist: only-in-the-description\n");
    return zip(Files.createDirectories(directory).resolve(fileName), files);
  }

  public static Path zip(Path file, Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return Files.write(file, bytes.toByteArray());
  }
}
