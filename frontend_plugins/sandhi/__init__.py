"""The sandhi stage: from citation tones to surface tones."""
