import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Packs the command line's jar and its launcher as a wheel, beside the jar. It is written in Java
 * because the install command must not need Python.
 */
public final class BuildWheel {
  /** A fixed time gives the same bytes in each build. */
  private static final LocalDateTime TIME = LocalDateTime.of(2020, 1, 1, 0, 0);

  private final ZipOutputStream zip;
  private final StringBuilder record = new StringBuilder();

  private BuildWheel(ZipOutputStream zip) {
    this.zip = zip;
  }

  /** Takes the directory with the wheel's sources, the jar, and the version as Maven spells it. */
  public static void main(String[] args) throws IOException, NoSuchAlgorithmException {
    Path sources = Path.of(args[0]);
    Path jar = Path.of(args[1]);
    String version = args[2].replace("-SNAPSHOT", ".dev0");
    String stem = "junit_pyodide-" + version;
    try (var zip =
        new ZipOutputStream(
            Files.newOutputStream(jar.resolveSibling(stem + "-py3-none-any.whl")))) {
      // The jar, which is nearly all of the wheel, is compressed already.
      zip.setLevel(Deflater.NO_COMPRESSION);
      BuildWheel wheel = new BuildWheel(zip);
      for (String module : List.of("__init__", "__main__", "_jvm_options")) {
        String name = "junit_pyodide/" + module + ".py";
        wheel.add(name, Files.readAllBytes(sources.resolve(name)));
      }
      wheel.add("junit_pyodide/junit-pyodide-cli.jar", Files.readAllBytes(jar));
      for (String name : List.of("METADATA", "WHEEL", "entry_points.txt")) {
        String text = Files.readString(sources.resolve("dist-info").resolve(name));
        wheel.add(stem + ".dist-info/" + name, text.replace("@VERSION@", version).getBytes(UTF_8));
      }
      String record = stem + ".dist-info/RECORD";
      wheel.add(record, (wheel.record + record + ",,\n").getBytes(UTF_8));
    }
  }

  private void add(String name, byte[] content) throws IOException, NoSuchAlgorithmException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(TIME);
    zip.putNextEntry(entry);
    zip.write(content);
    byte[] hash = MessageDigest.getInstance("SHA-256").digest(content);
    String encoded = Base64.getUrlEncoder().withoutPadding().encodeToString(hash);
    record.append(name + ",sha256=" + encoded + "," + content.length + "\n");
  }
}
