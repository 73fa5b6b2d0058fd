package org.evo4j.cli.name;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.option.ContestFundOption;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.outbox.AuthorKeys;
import org.evo4j.cli.outbox.Delivery;
import org.evo4j.cli.outbox.DeliveryOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.Stage;
import org.evo4j.client.WriteOptions;
import org.evo4j.dpns.Dpns;
import org.evo4j.identity.Credits;
import org.evo4j.name.Contest;
import org.evo4j.name.Name;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.signing.KeyRule;
import org.evo4j.write.NameRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j name register}. */
@Command(
        description = {
            "Register a name for an identity, exactly once. After a crash, run it again.",
            "A name under 20 characters with no digit from 2 to 9 is contested: it costs a fund, win or lose, and is yours only once masternodes have voted for you."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j name register --network testnet --identity ID --key-file key.wif \\",
            "      --outbox outbox.db shop-24"
        })
final class RegisterCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Parameters(paramLabel = "LABEL", description = "With or without .dash.")
    Name name;

    @Mixin
    ContestFundOption fund;

    @Option(
            names = "--key",
            paramLabel = "KEY",
            description =
                    "Names this write. Default: the name and the identity. Give one to start anew after a failure.")
    @Nullable
    String key;

    @Mixin
    SignOptions sign;

    @Mixin
    DeliveryOptions delivering;

    RegisterCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        WriteOptions options = fund.applyTo(sign.writeOptions());
        Author author = sign.author(terminal, network::network);
        try (PlatformClient client = network.client(terminal).build()) {
            requireConsent(client, options);
            AuthorKeys.require(
                    client, author, KeyRule.forDocuments(client.documentType(Dpns.CONTRACT_ID, Dpns.DOMAIN)));
            try (Delivery delivery = delivering.open(terminal, network, client, List.of(author), List.of())) {
                WriteStatus status = delivery.submit(
                        key != null ? key : "name:" + name.normalizedLabel() + ":" + author.id(),
                        Write.of(new NameRequest.Register(name), author.id()).withOptions(options));
                Map<String, Object> json = delivery.json(status);
                json.put("name", name.toString());
                Exit exit = delivery.exitOf(status);
                if (exit == Exit.DONE && name.isContested()) {
                    exit = describeVote(client.names().contest(name), author.id(), json);
                }
                terminal.result(json);
                return exit.code();
            }
        }
    }

    /** The options of the first submission stand, so too little must not be stored. */
    private void requireConsent(PlatformClient client, WriteOptions options) {
        long least = name.isContested() ? client.latestBlock().protocol().contestFund() : 0;
        if (options.maxContestFund().orElse(0) < least) {
            throw new Evo4jException(name + " is contested, so it costs " + Credits.format(least)
                    + " for the vote, win or lose; agree with --max-contest-fund " + least
                    + ", or choose a name with 20 characters or a digit from 2 to 9");
        }
    }

    /** The stored stage is as old as the commit, so the vote is read as it stands now. */
    private Exit describeVote(Contest contest, Identifier author, Map<String, Object> json) {
        Stage stage = contest.status() == Contest.Status.OPEN
                ? Stage.VOTE_OPEN
                : contest.winner().equals(Optional.of(author)) ? Stage.COMPLETE : Stage.VOTE_LOST;
        json.put("stage", stage.label());
        json.put("contest", contest.toMap());
        if (stage == Stage.VOTE_OPEN) {
            terminal.warn("the vote on " + name
                    + " is open, so the name is not yours yet; run this again to see how it stands");
        } else if (stage == Stage.VOTE_LOST) {
            terminal.warn("the vote on " + name + " has ended, and you did not win it");
        }
        return stage == Stage.VOTE_LOST ? Exit.FAILED : Exit.DONE;
    }
}
