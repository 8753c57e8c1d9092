package io.github.junitpyodide.internal.formats.wasm.lowering;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.HexFormat;

/** A Node process, which can run a {@link RandomModule} both as it is and lowered. */
public final class NodeOracle implements AutoCloseable {
  private final Process process;
  private final Writer requests;
  private final BufferedReader replies;

  public NodeOracle() throws IOException, URISyntaxException {
    Path shims = resource("/io/github/junitpyodide/internal/engine/graalwasm/wasm-api.js");
    process =
        new ProcessBuilder("node", resource("oracle.cjs").toString(), shims.getParent().toString())
            .redirectErrorStream(true)
            .start();
    requests = process.outputWriter(UTF_8);
    replies = process.inputReader(UTF_8);
  }

  public static Path resource(String name) throws URISyntaxException {
    return Path.of(NodeOracle.class.getResource(name).toURI());
  }

  /** Returns what V8's own exception handling makes of a module. */
  public String observe(byte[] module) throws IOException {
    return ask(HexFormat.of().formatHex(module));
  }

  String observeLowered(byte[] module) throws IOException {
    byte[] lowered = ExceptionLowering.lower(module).orElseThrow();
    assertThat(ExceptionLowering.lower(lowered)).as("exception handling that is left").isEmpty();
    return ask(HexFormat.of().formatHex(module) + " " + HexFormat.of().formatHex(lowered));
  }

  private String ask(String line) throws IOException {
    requests.append(line).append('\n').flush();
    String reply = String.valueOf(replies.readLine());
    if (!reply.startsWith("{")) {
      requests.close();
      throw new AssertionError(reply + replies.lines().collect(joining("\n")));
    }
    return new ObjectMapper().readTree(reply).get("observed").asText();
  }

  @Override
  public void close() {
    process.destroy();
  }
}
