package org.evo4j.cli.option;

import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A document type on a network. */
public final class TypeOptions {
    @Mixin
    NetworkOptions network;

    @Option(names = "--contract", required = true, paramLabel = "ID", description = "The contract's id.")
    Identifier contract;

    @Option(names = "--type", required = true, paramLabel = "NAME", description = "The document type.")
    String type;

    public Network network() {
        return network.network();
    }

    public NetworkOptions networkOptions() {
        return network;
    }

    public ClientBuilder client(Terminal terminal) {
        return network.client(terminal);
    }

    public DocumentType fetch(PlatformClient client) {
        return contract(client, contract).documentType(type);
    }

    /** Fetches a contract that the user named. */
    public static DataContract contract(PlatformClient client, Identifier id) {
        return client.fetchContract(id)
                .orElseThrow(() -> new Evo4jException("there is no contract " + id + " on " + client.network()));
    }
}
