package org.evo4j.spring.test;

import java.sql.DatabaseMetaData;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.springframework.jdbc.support.JdbcUtils;
import org.springframework.jdbc.support.MetaDataAccessException;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.TestExecutionListener;

/**
 * Closes a test's context if a later one could use the same database. Spring would keep it running, and its workers would
 * deliver the later test's writes to the wrong devnet.
 */
final class SharedDatabaseListener implements TestExecutionListener {
    /** What Spring Boot makes for one context when no URL is set. */
    private static final Pattern PRIVATE_DATABASE = Pattern.compile("jdbc:h2:mem:\\p{XDigit}{8}(-\\p{XDigit}+){4}");

    @Override
    public void afterTestClass(TestContext test) {
        if (TestContextAnnotationUtils.hasAnnotation(test.getTestClass(), AutoConfigureDevnet.class)
                && test.hasApplicationContext()
                && test.getApplicationContext().getBeanProvider(DataSource.class).stream()
                        .anyMatch(SharedDatabaseListener::isShared)) {
            test.markApplicationContextDirty(DirtiesContext.HierarchyMode.CURRENT_LEVEL);
        }
    }

    private static boolean isShared(DataSource dataSource) {
        try {
            return !PRIVATE_DATABASE
                    .matcher(JdbcUtils.extractDatabaseMetaData(dataSource, DatabaseMetaData::getURL))
                    .lookingAt();
        } catch (MetaDataAccessException unknown) {
            return true;
        }
    }
}
