package org.evo4j.system.manual;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import javax.sql.DataSource;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.keys.Wallet;
import org.evo4j.outbox.Outbox;
import org.evo4j.query.DocumentQuery;
import org.evo4j.signing.Signer;
import org.evo4j.testkit.Devnet;
import org.evo4j.token.TokenType;
import org.evo4j.transition.SignedTransition;

/** The values and helpers that the snippets of the manual take for granted. It supplies no type, so each must import its own. */
public abstract class Surroundings {
    protected PlatformClient client;
    protected Network network;
    protected Outbox outbox;
    protected Devnet devnet;
    protected Wallet wallet;
    protected Signer hsm;
    protected Outcome outcome;
    protected SignedTransition signed;
    protected DataContract contract;
    protected Author author;
    protected Author me;
    protected Author alice;
    protected Author bob;
    protected Author seller;
    protected Author buyer;
    protected Identifier id;
    protected Identifier identityId;
    protected Identifier authorId;
    protected Identifier contractId;
    protected Identifier tokenId;
    protected Identifier payee;
    protected Identifier friendId;
    protected Identifier postId;
    protected List<Identifier> postIds;
    protected DocumentType notes;
    protected DocumentType orders;
    protected DocumentType artworks;
    protected DocumentType posts;
    protected DocumentType like;
    protected DocumentType likes;
    protected DocumentType tip;
    protected Document note;
    protected Document stored;
    protected Document artwork;
    protected Document found;
    protected Document post;
    protected DocumentQuery lastWeek;
    protected TokenType token;
    protected List<String> tags;
    protected String wif;
    protected String text;
    protected String user;
    protected String password;
    protected String reviewSchema;
    protected char[] pin;
    protected long orderId;
    protected long credits;
    protected long since;
    protected long seed;
    protected Path path;
    protected Path file;
    protected DataSource dataSource;
    protected Connection connection;
    protected MeterRegistry registry;

    protected abstract List<SignedTransition> load(long order);

    protected abstract void store(long order, byte[] bytes);

    protected abstract void insertOrder(Connection transaction, long order);

    protected abstract byte[] signWithKms(byte[] digest);
}
