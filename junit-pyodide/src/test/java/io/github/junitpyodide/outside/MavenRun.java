package io.github.junitpyodide.outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.testing.Jvm;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A finished run of the Maven that runs this build. */
record MavenRun(int status, String log) {
  static MavenRun of(Path directory, String jdk, List<String> arguments) throws Exception {
    String maven = File.separatorChar == '\\' ? "mvn.cmd" : "mvn";
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("test.maven.home"), "bin", maven).toString());
    command.addAll(List.of("--batch-mode", "--no-transfer-progress"));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    builder.environment().put("JAVA_HOME", jdk);
    builder.environment().put("MAVEN_OPTS", Jvm.QUICK_START + " -XX:+UseSerialGC");
    Process process = builder.redirectErrorStream(true).start();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new MavenRun(process.waitFor(), log);
  }
}
