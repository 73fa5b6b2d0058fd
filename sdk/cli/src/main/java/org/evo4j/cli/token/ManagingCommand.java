package org.evo4j.cli.token;

import org.evo4j.Identifier;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenType;
import org.evo4j.write.TokenRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A write that the token's rules allow to some, who may be a group. */
abstract class ManagingCommand extends WriteCommand {
    @Mixin
    NoteOption note;

    @Option(
            names = "--group",
            paramLabel = "POSITION",
            description = "Propose it to this group of the contract. The result has the groupActionId for the others.")
    @Nullable
    Integer group;

    @Option(
            names = "--approve",
            paramLabel = "ACTION",
            description = "With --group: approve this proposal instead. All else must be as it was proposed.")
    @Nullable
    Identifier approved;

    ManagingCommand(Terminal terminal) {
        super(terminal);
    }

    abstract TokenAction action(long units);

    @Override
    final TokenRequest request(TokenType type, long units) {
        TokenRequest alone = note.applyTo(TokenRequest.of(type, action(units)));
        if (group == null) {
            if (approved != null) {
                throw new UsageException("--approve needs the --group that it was proposed to");
            }
            return alone;
        }
        if (!type.contract().groups().containsKey(group)) {
            throw new UsageException("contract " + type.contract().id() + " has no group " + group + "; it has "
                    + type.contract().groups().keySet());
        }
        return approved == null ? alone.proposedTo(group) : alone.approving(group, approved);
    }
}
