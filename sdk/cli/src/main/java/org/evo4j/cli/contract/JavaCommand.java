package org.evo4j.cli.contract;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.cli.generator.JavaGenerator;
import org.evo4j.cli.generator.JavaPackage;
import org.evo4j.cli.generator.PackageFolder;
import org.evo4j.cli.generator.SourceFile;
import org.evo4j.cli.input.ContractFile;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.contract.DataContract;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j contract java}. */
@Command(
        description = {
            "Generate a Java record for each document type, offline.",
            "Safe to repeat: it updates and removes only the files that it wrote."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j contract java shop.json --package com.example.shop --out src/main/java")
final class JavaCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = ContractCommand.FILE_HELP)
    Path file;

    @Option(
            names = "--package",
            required = true,
            paramLabel = "P",
            description = "The package of the records. Give each contract its own.")
    String packageName;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The source root, below which the package's folders are made.")
    Path out;

    JavaCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        JavaPackage target = new JavaPackage(packageName);
        List<SourceFile> sources = generate(ContractFile.read(file), target);
        if (sources.isEmpty()) {
            terminal.warn(file + " has only tokens, so there is no record to generate");
        }
        new PackageFolder(out, target).update(sources).forEach(this::report);
        return Exit.DONE.code();
    }

    private List<SourceFile> generate(DataContract contract, JavaPackage target) {
        try {
            return JavaGenerator.generate(contract, target);
        } catch (Evo4jException e) {
            throw new Evo4jException(
                    "contract file " + file + ": " + e.getMessage() + "; 'evo4j contract check' lists its errors", e);
        }
    }

    private void report(PackageFolder.Result result) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("file", result.file().toString());
        json.put("status", result.status().name().toLowerCase(Locale.ROOT));
        result.source().ifPresent(source -> {
            json.put("documentType", source.documentType());
            json.put("class", packageName + "." + source.className());
        });
        terminal.result(json);
    }
}
