package org.evo4j.cli.generator;

import java.util.List;
import org.evo4j.cli.terminal.UsageException;

/** A package that generated code can be in. */
public record JavaPackage(String name) {
    /** Throws a {@link UsageException} that says what is wrong with the name. */
    public JavaPackage {
        for (String part : parts(name)) {
            if (part.isEmpty()) {
                throw refusal(name, "it has an empty part");
            } else if (!part.matches("[A-Za-z_][A-Za-z0-9_]*")) {
                throw refusal(name, "a part has only ASCII letters, digits and _, and starts with no digit");
            } else if (JavaNames.isKeyword(part)) {
                throw refusal(name, "'" + part + "' is a keyword of Java");
            }
        }
        if (parts(name).get(0).equals("java")) {
            throw refusal(name, "only the JDK may have classes under 'java'");
        }
    }

    List<String> parts() {
        return parts(name);
    }

    private static List<String> parts(String name) {
        return List.of(name.split("\\.", -1));
    }

    private static UsageException refusal(String name, String cause) {
        return new UsageException(
                "--package '" + name + "' cannot be used: " + cause + "; give a name such as com.example.shop");
    }
}
