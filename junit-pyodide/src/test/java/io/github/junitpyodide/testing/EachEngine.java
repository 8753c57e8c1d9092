package io.github.junitpyodide.testing;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideMatrix;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Runs a class that uses the extension itself once for each engine of this build. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@PyodideMatrix(engines = {Engine.NODE, Engine.GRAALWASM, Engine.CHROME, Engine.FIREFOX})
@NeedsPyodide
public @interface EachEngine {}
