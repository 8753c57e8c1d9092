package io.github.junitpyodide.internal.formats.wasm.lowering;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.formats.wasm.SectionKind;
import java.io.ByteArrayOutputStream;

/** Writes the values of WebAssembly's binary format. */
final class BinaryWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  BinaryWriter octet(int value) {
    out.write(value);
    return this;
  }

  BinaryWriter bytes(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  /** Writes an unsigned LEB128 number. */
  BinaryWriter index(int value) {
    return number(value, 0x80);
  }

  /** Writes a signed LEB128 number that is not negative. Bit 6 of its last byte is the sign. */
  BinaryWriter signed(int value) {
    return number(value, 0x40);
  }

  private BinaryWriter number(int value, int limitOfLastByte) {
    int rest = value;
    for (; rest >= limitOfLastByte; rest >>>= 7) {
      out.write(rest | 0x80);
    }
    return octet(rest);
  }

  /** Writes the content's size, and then the content. */
  BinaryWriter block(byte[] content) {
    return index(content.length).bytes(content);
  }

  BinaryWriter text(String text) {
    return block(text.getBytes(UTF_8));
  }

  BinaryWriter section(SectionKind kind, byte[] content) {
    return octet(kind.id()).block(content);
  }

  /** Writes an instruction and its immediates, which are indices. */
  BinaryWriter op(int opcode, int... immediates) {
    out.write(opcode);
    for (int immediate : immediates) {
      index(immediate);
    }
    return this;
  }

  BinaryWriter i32Const(int value) {
    return op(Opcodes.I32_CONST).signed(value);
  }

  byte[] toBytes() {
    return out.toByteArray();
  }
}
