package org.evo4j.cli.generator;

/** The generated source of one document type. The text is ASCII. */
public record SourceFile(String documentType, String className, String text) {}
