package io.github.junitpyodide.internal.interpreter.protocol;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.interpreter.protocol.FileCoverage.MeasuredSource;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.AssertExplanation;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ComparedValues;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ErrorKind;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.HintKind;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.SyntaxLocation;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.AskBytecode;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.AskLimit;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Compiled;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Computing;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.CrashCause;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.DefaultTimeLimit;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.DescribingError;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.InputEcho;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.ListDirectory;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Paused;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Printed;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.PromptFollows;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.ReadHostFile;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.ReadStdin;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Sleep;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Sync;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.TimeLimit;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.UncaughtError;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.WriteToHandler;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.AfterCollecting;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.AfterTest;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.BeforeCollecting;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.BeforeFirstTest;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.Parallelism;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.SuiteNode;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.BinaryContent;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.ConvertedValue;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.CoverageFormat;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.FileListing;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.FileRefusal;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.LoadedLibraries;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.NoResult;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.PreloadState;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.RuntimeInfo;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.SuiteEnding;
import io.github.junitpyodide.internal.support.Json;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the frames that come from a guest. This class uses loops instead of lambdas, because
 * linking lambdas would slow the start-up.
 */
public final class MessageDecoder {
  private MessageDecoder() {}

  /**
   * Decodes the message in a frame.
   *
   * @throws ProtocolViolationException if its type is unknown, or a field is missing or wrong
   */
  public static GuestMessage decode(Frame frame) {
    List<byte[]> parts = frame.parts();
    if (parts.isEmpty()) {
      throw new ProtocolViolationException("a frame is empty");
    }
    Object json;
    try {
      json = Json.read(parts.get(0));
    } catch (UncheckedIOException e) {
      throw new ProtocolViolationException("a message cannot be read: " + e.getMessage());
    }
    return message(new IncomingObject(json, "message"), parts.subList(1, parts.size()));
  }

  private static GuestMessage message(IncomingObject in, List<byte[]> blobs) {
    return switch (in.text("type")) {
      case "done" ->
          new Done(
              in.longInteger("id"),
              result(in.object("result"), blobs),
              errors(in.objects("errors")),
              errors(in.objects("unseen")),
              steps(in.objects("trace")),
              coverage(in.objects("coverage")));
      case "paused" ->
          new Paused(
              in.longInteger("id"),
              point(in.object("point")),
              errors(in.objects("errors")),
              coverage(in.objects("coverage")));
      case "crashed" ->
          new Crashed(
              in.constant("cause", CrashCause.values()),
              in.text("error"),
              in.isNull("status") ? null : in.integer("status"),
              locations(in.objects("pythonFrames")),
              in.texts("wasmFrames"));
      case "printed" -> new Printed(in.integer("fd"), only(blobs));
      case "promptFollows" -> new PromptFollows();
      case "inputEcho" -> new InputEcho(in.text("text"));
      case "computing" -> new Computing(in.flag("busy"));
      case "describingError" -> new DescribingError();
      case "timeLimit" ->
          new TimeLimit(Duration.ofMillis(in.longInteger("millis")), in.text("setting"));
      case "defaultTimeLimit" -> new DefaultTimeLimit();
      case "compiled" -> new Compiled(in.text("key"), only(blobs));
      case "uncaughtError" -> new UncaughtError(in.longInteger("scope"), in.text("error"));
      case "readStdin" -> new ReadStdin(in.integer("size"));
      case "writeToHandler" -> new WriteToHandler(in.integer("fd"), only(blobs));
      case "sleep" -> new Sleep(in.longInteger("nanos"));
      case "sync" -> new Sync();
      case "askLimit" -> new AskLimit(locations(in.objects("frames")), in.flag("expected"));
      case "outputs" -> new GuestMessage.AboutOutputs(outputMessage(in.object("message"), blobs));
      case "listDirectory" -> new ListDirectory(in.integer("id"));
      case "readHostFile" ->
          new ReadHostFile(in.integer("id"), in.longInteger("offset"), in.integer("length"));
      case "askBytecode" -> new AskBytecode(in.text("key"));
      case "askFixture" -> new GuestMessage.AskFixture(fixtureQuestion(in.object("question")));
      default -> throw unknown("message", in);
    };
  }

  private static FixtureQuestion fixtureQuestion(IncomingObject in) {
    return switch (in.text("type")) {
      case "call" ->
          new FixtureQuestion.CallFixture(
              in.integer("interpreter"),
              Base64.getDecoder().decode(in.text("request")),
              in.isNull("millis") ? null : Duration.ofMillis(in.integer("millis")));
      case "load" ->
          new FixtureQuestion.LoadIntoFixture(
              in.integer("interpreter"), in.texts("names"), in.texts("imports"));
      case "close" -> new FixtureQuestion.CloseFixture(in.integer("interpreter"));
      case "findPackage" -> new FixtureQuestion.FindPackage(in.text("name"));
      case "findOwnPackages" -> new FixtureQuestion.FindOwnPackages();
      default -> throw unknown("question", in);
    };
  }

  private static OutputMessage outputMessage(IncomingObject in, List<byte[]> blobs) {
    return switch (in.text("type")) {
      case "write" ->
          new OutputMessage.WriteOutput(
              in.text("path"), in.constant("mode", OutputMessage.WriteMode.values()), only(blobs));
      case "record" ->
          new OutputMessage.SessionRecord(
              in.textOrNull("test"), in.flag("failed"), in.text("data"));
      case "askReplay" -> new OutputMessage.AskReplay();
      case "askComplete" -> new OutputMessage.AskComplete();
      default -> throw unknown("message about outputs", in);
    };
  }

  private static RequestResult result(IncomingObject in, List<byte[]> blobs) {
    return switch (in.text("type")) {
      case "none" -> new NoResult();
      case "runtime" ->
          new RuntimeInfo(
              in.text("version"),
              in.text("python"),
              in.text("emscripten"),
              in.textOrNull("pyemscriptenAbi"),
              in.textOrNull("pyodideAbi"),
              in.flag("jspi"));
      case "binary" -> new BinaryContent(only(blobs));
      case "listing" -> new FileListing(in.texts("entries"));
      case "errno" -> new FileRefusal(in.text("errno"));
      case "libraries" ->
          new LoadedLibraries(in.textOrNull("failure"), symbols(in.object("unresolved")));
      case "preload" -> new PreloadState(in.flag("isCurrent"));
      case "coverageFormat" ->
          new CoverageFormat(in.text("schema"), in.integer("schemaVersion"), in.text("version"));
      case "value" -> new ConvertedValue(in.any("form"), blobs);
      case "suiteEnding" ->
          new SuiteEnding(
              in.integer("status"),
              in.flag("anyFailed"),
              in.textOrNull("stopReason"),
              in.isNull("cause") ? null : error(in.object("cause")),
              in.isNull("summary") ? null : SessionSummary.decode(in.object("summary")));
      default -> throw unknown("result", in);
    };
  }

  private static PausePoint point(IncomingObject in) {
    return switch (in.text("type")) {
      case "beforeCollecting" -> new BeforeCollecting(node(in.object("file")));
      case "afterCollecting" -> new AfterCollecting(node(in.object("node")));
      case "beforeFirstTest" ->
          new BeforeFirstTest(
              nodes(in.objects("tests")),
              in.isNull("parallelism") ? null : parallelism(in.object("parallelism")),
              in.isNull("display") ? null : Display.decode(in.object("display")));
      case "afterTest" ->
          new AfterTest(
              in.integer("position"),
              in.text("stdout"),
              in.text("stderr"),
              in.flag("unexpectedPass"));
      default -> throw unknown("pause", in);
    };
  }

  private static Parallelism parallelism(IncomingObject in) {
    return new Parallelism(
        in.isNull("interpreters") ? null : in.integer("interpreters"),
        in.isNull("most") ? null : in.integer("most"),
        in.texts("groups"));
  }

  private static GuestError error(IncomingObject in) {
    List<String> types = in.texts("types");
    if (types.isEmpty()) {
      throw new ProtocolViolationException("an error has no type");
    }
    return new GuestError(
        in.constant("kind", ErrorKind.values()),
        types,
        in.text("message"),
        in.texts("notes"),
        locations(in.objects("frames")),
        in.isNull("syntax") ? null : syntax(in.object("syntax")),
        in.isNull("hint") ? null : in.constant("hint", HintKind.values()),
        in.isNull("explanation") ? null : explanation(in.object("explanation")),
        errors(in.objects("group")),
        in.isNull("cause") ? null : error(in.object("cause")),
        in.flag("explicitCause"),
        in.flag("outsideTest"),
        in.flag("expectedFailure"),
        in.isNull("rendering") ? null : Rendering.decode(in.object("rendering")));
  }

  private static SyntaxLocation syntax(IncomingObject in) {
    return new SyntaxLocation(location(in.object("location")), in.integer("column"));
  }

  private static AssertExplanation explanation(IncomingObject in) {
    IncomingObject sides = in.isNull("compared") ? null : in.object("compared");
    return new AssertExplanation(
        in.text("headline"),
        in.texts("details"),
        sides == null ? null : new ComparedValues(sides.text("expected"), sides.text("actual")));
  }

  private static CodeLocation location(IncomingObject in) {
    return new CodeLocation(
        in.text("file"),
        in.integer("line"),
        in.textOrNull("module"),
        in.textOrNull("function"),
        in.text("text"));
  }

  private static SuiteNode node(IncomingObject in) {
    return new SuiteNode(in.text("id"), in.texts("names"), in.text("file"), in.integer("line"));
  }

  private static List<GuestError> errors(List<IncomingObject> objects) {
    List<GuestError> errors = new ArrayList<>();
    for (IncomingObject in : objects) {
      errors.add(error(in));
    }
    return errors;
  }

  private static List<CodeLocation> locations(List<IncomingObject> objects) {
    List<CodeLocation> locations = new ArrayList<>();
    for (IncomingObject in : objects) {
      locations.add(location(in));
    }
    return locations;
  }

  private static List<SuiteNode> nodes(List<IncomingObject> objects) {
    List<SuiteNode> nodes = new ArrayList<>();
    for (IncomingObject in : objects) {
      nodes.add(node(in));
    }
    return nodes;
  }

  private static List<TraceStep> steps(List<IncomingObject> objects) {
    List<TraceStep> steps = new ArrayList<>();
    for (IncomingObject in : objects) {
      IncomingObject changed = in.object("changes");
      Map<String, String> changes = new LinkedHashMap<>();
      for (String name : changed.names()) {
        changes.put(name, changed.text(name));
      }
      steps.add(
          new TraceStep(location(in.object("location")), Collections.unmodifiableMap(changes)));
    }
    return steps;
  }

  private static List<FileCoverage> coverage(List<IncomingObject> objects) {
    List<FileCoverage> coverage = new ArrayList<>();
    for (IncomingObject in : objects) {
      IncomingObject source = in.isNull("source") ? null : in.object("source");
      coverage.add(
          new FileCoverage(
              in.text("file"),
              source == null
                  ? null
                  : new MeasuredSource(source.text("importPath"), source.text("hex")),
              in.integerLists("reached")));
    }
    return coverage;
  }

  private static Map<String, List<String>> symbols(IncomingObject in) {
    Map<String, List<String>> symbols = new LinkedHashMap<>();
    for (String library : in.names()) {
      symbols.put(library, in.texts(library));
    }
    return symbols;
  }

  private static byte[] only(List<byte[]> blobs) {
    if (blobs.size() != 1) {
      throw new ProtocolViolationException("a message has " + blobs.size() + " blobs, and not 1");
    }
    return blobs.get(0);
  }

  private static ProtocolViolationException unknown(String what, IncomingObject in) {
    return new ProtocolViolationException("the " + what + " " + in.text("type") + " is unknown");
  }
}
