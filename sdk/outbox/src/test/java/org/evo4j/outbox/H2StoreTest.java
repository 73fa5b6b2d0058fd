package org.evo4j.outbox;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class H2StoreTest extends JdbcStoreContract {
    /** The database lasts while this is open. */
    private Connection keeper;

    @BeforeEach
    void useAnEmptyDatabase() throws SQLException {
        use("");
    }

    @AfterEach
    void dropIt() throws SQLException {
        keeper.close();
    }

    private void use(String settings) throws SQLException {
        url = "jdbc:h2:mem:" + UUID.randomUUID() + settings;
        keeper = connect();
    }

    @Override
    String ddl() {
        return "h2.sql";
    }

    @Override
    String sessionSettings() {
        return "SELECT ISOLATION_LEVEL FROM INFORMATION_SCHEMA.SESSIONS WHERE SESSION_ID = SESSION_ID()";
    }

    @Override
    String withPassword(String password) {
        return url + ";USER=nobody;PASSWORD=" + password;
    }

    /** At repeatable read, H2 takes its snapshot of a table when that is first read. */
    @Override
    boolean seesLaterCommits(int isolation) {
        return isolation != Connection.TRANSACTION_SERIALIZABLE;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE",
                ";MODE=MySQL;DATABASE_TO_LOWER=TRUE;CASE_INSENSITIVE_IDENTIFIERS=TRUE;IGNORECASE=TRUE",
                ";MODE=MariaDB;DATABASE_TO_UPPER=FALSE"
            })
    void itWorksWhileH2ImitatesAnotherDatabase(String mode) throws SQLException {
        dropIt();
        use(mode);
        world.start().kill();

        keysThatDifferInCaseSpaceOrAccentAreDifferent();
    }
}
